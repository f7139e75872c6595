// Makes an executable without a linker. The runtime's addresses were fixed when polyc was built.
// The program's sections go after it, and each side is then told where the other's parts are.
#include "backends/x86/elf/elf.hpp"
#include "backends/x86/elf/file.hpp"
#include "backends/x86/final/data.hpp"
#include "runtime/native/program.hpp"
#include "support/failure.hpp"

#include <algorithm>
#include <unordered_map>

namespace polyc::x86 {
namespace {

/// The processor extends the sign of an address in an instruction, so none may be higher.
constexpr std::uint64_t address_limit = std::uint64_t{1} << 31;

class Layout {
public:
    Layout(Object program, std::string_view runtime)
        : program_(std::move(program)), runtime_(runtime),
          file_(elf::read_executable(runtime_, program_.architecture)),
          numbers_(program_.sections.size()), addresses_(program_.symbols.size()) {}

    Executable run() {
        place_sections();
        resolve_symbols();
        if (!result_.undefined.empty() || !result_.doubled.empty())
            return result_;
        for (const SectionId section : program_.sections.ids())
            relocate(section);
        describe_program();
        add_symbols();
        return {elf::write(file_)};
    }

private:
    elf::Section& placed(SectionId section) { return file_.sections[numbers_[section] - 1]; }

    void place_sections() {
        // The usual names go to the program's sections, where tools look for its code and data.
        for (elf::Section& section : file_.sections) {
            if (section.name != ".eh_frame")
                section.name.insert(0, ".rts");
        }
        end_ = file_.sections.back().address + file_.sections.back().size();
        for (const Purpose purpose : {Purpose::Code, Purpose::Constants, Purpose::Variables,
                                      Purpose::Zeros, Purpose::Debug}) {
            // Permissions are given to whole pages.
            if (purpose <= Purpose::Variables)
                end_ = elf::round_up(end_, elf::page_bytes);
            for (const SectionId section : program_.sections.ids()) {
                if (program_.sections[section].purpose == purpose)
                    place(section);
            }
        }
        if (end_ > address_limit)
            throw Failure("the program's variables take {} MiB, and less than {} MiB fits",
                          end_ >> 20, address_limit >> 20);
    }

    void place(SectionId id) {
        elf::Section& section = file_.sections.emplace_back(elf::describe(program_.sections[id]));
        numbers_[id] = file_.sections.size();
        if ((section.flags & SHF_ALLOC) != 0) {
            section.address = elf::round_up(end_, section.alignment);
            end_ = section.address + section.size();
        }
    }

    void resolve_symbols() {
        std::unordered_map<std::string_view, SymbolId> shared;
        for (const SymbolId id : program_.symbols.ids()) {
            const Symbol& symbol = program_.symbols[id];
            const Definition& definition = program_.definitions[id];
            if (definition.section)
                addresses_[id] = placed(definition.section).address + definition.offset;
            if (symbol.binding != Binding::Local && (definition.section || symbol.is_used))
                shared.emplace(symbol.name, id);
        }
        for (const elf::Symbol& symbol : file_.symbols) {
            const auto found = shared.find(symbol.name);
            if (symbol.binding == STB_LOCAL || found == shared.end())
                continue;
            if (!program_.definitions[found->second].section)
                addresses_[found->second] = symbol.value;
            else if (symbol.binding == STB_GLOBAL)
                result_.doubled.emplace_back(symbol.name);
        }

        for (const SymbolId id : program_.symbols.ids()) {
            if (program_.symbols[id].is_used && addresses_[id] == 0)
                result_.undefined.push_back(program_.symbols[id].name);
        }
        if (const auto main = shared.find(ir::main_name); main != shared.end())
            main_ = addresses_[main->second];
        else
            result_.undefined.emplace_back(ir::main_name);
    }

    void relocate(SectionId id) {
        Section& section = program_.sections[id];
        const std::uint32_t start = placed(id).address;
        for (const Relocation& relocation : section.relocations) {
            std::uint32_t address = relocation.symbol ? addresses_[relocation.symbol]
                                                      : placed(relocation.section).address;
            if (relocation.is_relative)
                address -= start + relocation.offset;
            section.set_word(relocation.offset, address + section.word_at(relocation.offset));
        }
    }

    /// Fills in the runtime's record of the program.
    void describe_program() {
        native::Program record = {.main = main_, .end = static_cast<std::uint32_t>(end_)};
        const auto places =
            std::ranges::find(file_.sections, name_of(SectionKind::Places), &elf::Section::name);
        if (places != file_.sections.end()) {
            record.first_place = places->address;
            record.end_of_places = places->address + places->size();
        }

        const auto symbol =
            std::ranges::find(file_.symbols, native::program_symbol, &elf::Symbol::name);
        elf::require(symbol != file_.symbols.end());
        const elf::Section& section = file_.sections[symbol->section - 1];
        const std::uint64_t inside = symbol->value - section.address;
        elf::require(inside < section.bytes.size() &&
                     section.bytes.size() - inside >= sizeof record);
        std::memcpy(&runtime_[section.bytes.data() - runtime_.data() + inside], &record,
                    sizeof record);
    }

    /// Only a debugger reads these. It could mistake the runtime's other names for the program's.
    void add_symbols() {
        std::erase_if(file_.symbols, [](const elf::Symbol& symbol) {
            return symbol.binding == STB_WEAK && symbol.name != "_start";
        });
        for (const SymbolId id : program_.symbols.ids()) {
            if (const SectionId section = program_.definitions[id].section) {
                elf::Symbol& symbol = file_.symbols.emplace_back(elf::describe(id, program_));
                symbol.section = numbers_[section];
                symbol.value = addresses_[id];
            }
        }
        std::stable_partition(file_.symbols.begin(), file_.symbols.end(),
                              [](const elf::Symbol& each) { return each.binding == STB_LOCAL; });
    }

    Object program_;
    std::string runtime_; ///< A copy, in which the record of the program is filled in.
    elf::File file_;      ///< Views the bytes of the two above.
    IdVector<SectionId, std::uint16_t> numbers_;  ///< Each section's number in the file.
    IdVector<SymbolId, std::uint32_t> addresses_; ///< 0 for a symbol that nothing defines.
    std::uint64_t end_ = 0;                       ///< The address after all that is placed.
    std::uint32_t main_ = 0;
    Executable result_;
};

} // namespace

Executable executable(Object program, std::string_view runtime) {
    return Layout(std::move(program), runtime).run();
}

} // namespace polyc::x86
