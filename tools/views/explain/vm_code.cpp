#include "tools/views/explain/vm_code.hpp"

#include "runtime/vm/inspection.hpp"
#include "runtime/vm/lexer.hpp"
#include "support/wording.hpp"

#include <algorithm>
#include <set>

namespace polyc::views {
namespace {

using vm::Opcode;

bool never_goes_on(Opcode opcode) {
    return opcode == Opcode::Jump || opcode == Opcode::Return || opcode == Opcode::Stop ||
           opcode == Opcode::Exit;
}

/// The instruction that an operand names. vms lets a label stay undefined, which names none.
std::optional<std::size_t> target_of(const vm::Instruction& instruction) {
    if (!instruction.operand.is(vm::Tag::Code))
        return std::nullopt;
    return instruction.operand.bits;
}

} // namespace

VmCode::VmCode(const SourceFile& file, vm::Dialect dialect,
               const std::optional<vm::Program>& program)
    : file_(file), dialect_(dialect), outline_(vm::outline(file, dialect)),
      program_(program ? &*program : nullptr) {
    if (program_ == nullptr)
        return;
    for (const vm::Instruction& instruction : program_->instructions)
        spellings_.push_back(visible(vm::spell(*program_, instruction)));
    for (const vm::Outline::Label& label : outline_.labels) {
        const auto next = std::ranges::lower_bound(program_->instructions, label.range.start, {},
                                                   &vm::Instruction::position);
        if (label.is_defined_here)
            labels_.emplace(next - program_->instructions.begin(), label.range);
    }
    find_blocks();
}

std::string_view VmCode::text(SourceRange range) const {
    return file_.text().substr(file_.offset_of(range.start), range.end.offset - range.start.offset);
}

std::vector<OutlineItem> VmCode::tokens() const {
    constexpr std::array<std::string_view, 9> kinds = {
        "", "name", "integer", "real", "string", "invalid", "symbol", "symbol", "invalid"};
    std::vector<OutlineItem> items;
    vm::Lexer lexer(file_.text(), dialect_ == vm::Dialect::Vms || outline_.has_additions);
    for (vm::Token token = lexer.next(); token.kind != vm::TokenKind::End; token = lexer.next()) {
        const Position position = file_.position_at(token.text.data() - file_.text().data());
        const bool is_mnemonic = std::ranges::binary_search(
            outline_.mnemonics, position, {}, [](const auto& it) { return it.range.start; });
        items.push_back({is_mnemonic ? "keyword" : kinds[static_cast<std::size_t>(token.kind)],
                         std::string(token.text), position});
    }
    return items;
}

Listing VmCode::labels() const {
    std::map<Position, std::string> uses;
    for (const vm::Outline::Label& label : outline_.labels) {
        if (label.is_defined_here)
            continue;
        std::string& lines = uses[label.definition];
        lines += fmt::format("{}{}", lines.empty() ? "" : ", ", file_.line_of(label.range.start));
    }
    Listing table;
    table.text = fmt::format("{:<7} {:<12} used on lines\n", "place", "label");
    for (const vm::Outline::Label& label : outline_.labels) {
        if (!label.is_defined_here)
            continue;
        const Position at = label.range.start;
        table.mark(at);
        table.text += fmt::format("{:<7} {:<12} {}\n",
                                  fmt::format("{}:{}", file_.line_of(at), file_.column_of(at)),
                                  text(label.range), uses.contains(at) ? uses[at] : "none");
    }
    return table;
}

Listing VmCode::listing() const {
    Listing listing;
    listing.instruction_count = spellings_.size();
    for (std::size_t at = 0; at <= spellings_.size(); ++at) {
        for (auto [label, end] = labels_.equal_range(at); label != end; ++label) {
            listing.mark(label->second.start);
            listing.text += fmt::format("{}:\n", text(label->second));
        }
        if (at < spellings_.size()) {
            listing.mark(program_->instructions[at].position);
            listing.text += fmt::format("\t{:<14} // code#{}\n", spellings_[at], at);
        }
    }
    return listing;
}

void VmCode::find_blocks() {
    for (const auto& [first, range] : labels_)
        headings_.try_emplace(first, fmt::format("{}:", text(range)));
    headings_.try_emplace(0, "entry:");
    for (std::size_t next = 1; next <= spellings_.size(); ++next) {
        const Opcode opcode = program_->instructions[next - 1].opcode;
        if (never_goes_on(opcode) || opcode == Opcode::Jz || next == spellings_.size())
            headings_.try_emplace(next, fmt::format("code#{}:", next));
    }
}

std::size_t VmCode::end_of_block(std::size_t first) const {
    const auto next = headings_.upper_bound(first);
    return next != headings_.end() ? next->first : first;
}

/// The first instructions of the blocks that may follow. The end of the text is an empty block.
std::vector<std::size_t> VmCode::successors(std::size_t first) const {
    std::vector<std::size_t> found;
    const std::size_t end = end_of_block(first);
    if (end == first)
        return found;
    const vm::Instruction& last = program_->instructions[end - 1];
    const std::optional<std::size_t> target = target_of(last);
    if (target && last.opcode != Opcode::Pusha)
        found.push_back(*target);
    if (!never_goes_on(last.opcode) && (end < spellings_.size() || last.opcode == Opcode::Jz))
        found.push_back(end);
    return found;
}

VmCode::Routine VmCode::routine_from(std::size_t entry) const {
    std::vector<std::size_t> firsts = {entry};
    std::map<std::size_t, std::size_t> numbers = {{entry, 0}};
    const std::string& heading = headings_.at(entry);
    Routine routine{heading.substr(0, heading.size() - 1), {}};
    for (std::size_t number = 0; number < firsts.size(); ++number) {
        const std::size_t first = firsts[number];
        GraphBlock block{{{headings_.at(first), {}}}};
        for (std::size_t at = first, end = end_of_block(first); at < end; ++at)
            block.rows.push_back({spellings_[at], program_->instructions[at].position});
        for (const std::size_t next : successors(first)) {
            const auto [found, is_new] = numbers.try_emplace(next, firsts.size());
            if (is_new)
                firsts.push_back(next);
            block.edges.push_back({found->second, next <= first});
        }
        routine.blocks.push_back(std::move(block));
    }
    return routine;
}

std::vector<VmCode::Routine> VmCode::routines() const {
    std::set<std::size_t> entries = {0};
    for (const vm::Instruction& instruction : program_->instructions) {
        if (instruction.opcode == Opcode::Pusha)
            entries.insert(target_of(instruction).value_or(0));
    }
    std::vector<Routine> routines;
    routines.reserve(entries.size());
    for (const std::size_t entry : entries)
        routines.push_back(routine_from(entry));
    return routines;
}

} // namespace polyc::views
