// Spells a program as VM text. Every choice of instruction was made before this.
#include "backends/vm/vm.hpp"
#include "support/quotation.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace polyc::stack {
namespace {

/// Of the escapes, portable text needs only `\n`.
std::string string_literal(std::string_view bytes) {
    const bool is_valid = is_valid_utf8(bytes);
    std::string text = "\"";
    for (const unsigned char byte : bytes) {
        if (byte == '\n')
            text += "\\n";
        else if (byte == '"' || byte == '\\')
            text += {'\\', static_cast<char>(byte)};
        else if ((byte < ' ' && byte != '\t') || byte == 0x7F || (byte > 0x7F && !is_valid))
            text += fmt::format("\\x{:02X}", byte);
        else
            text += static_cast<char>(byte);
    }
    return text + '"';
}

std::string spell_real(double number) {
    const std::string digits = fmt::format("{}", number);
    return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

class Printer {
public:
    Printer(const AnnotatedProgram& annotated, const Sources& sources)
        : program_(annotated.program), annotations_(annotated.annotations),
          untaken_text_(annotated.annotation_text), quoter_(sources) {}

    Listing print() {
        // Room that is not used costs nothing, and growing would keep two copies for a while.
        listing_.text.reserve(24 * program_.instructions.size());
        listing_.marks.reserve(program_.instructions.size());
        print_line(program_.reads_least_at_end ? vm::least_at_end_comment : vm::rules_comment);
        for (; index_ < program_.instructions.size(); ++index_) {
            print_lines_above();
            print_instruction(program_.instructions[index_]);
        }
        print_lines_above();
        listing_.instruction_count = program_.instructions.size();
        return std::move(listing_);
    }

private:
    /// Gives the text of the next annotation, if it has this kind and belongs here.
    std::optional<std::string_view> take(Annotation::Kind kind) {
        const bool is_next = taken_ < annotations_.size() &&
                             annotations_[taken_].instruction == index_ &&
                             annotations_[taken_].kind == kind;
        if (!is_next)
            return std::nullopt;
        const std::string_view text = untaken_text_.substr(0, annotations_[taken_++].size);
        untaken_text_.remove_prefix(text.size());
        return text;
    }

    void print_line(std::string_view line) {
        listing_.mark({});
        (listing_.text += line) += '\n';
    }

    void print_lines_above() {
        for (;;) {
            if (const auto comment = take(Annotation::Kind::Comment)) {
                print_line("// " + comment_text(*comment));
            } else if (const auto label = take(Annotation::Kind::Label)) {
                print_line(std::string(*label) + ':');
            } else if (take(Annotation::Kind::BlankLine)) {
                print_line("");
                quoter_.forget_line();
            } else {
                return;
            }
        }
    }

    void print_instruction(const vm::Instruction& instruction) {
        listing_.mark(instruction.position);
        if (quoter_.move_to(instruction.position))
            listing_.text += fmt::format("// {}\n", quoter_.quotation());
        std::string& text = listing_.text;
        const std::size_t start = text.size();
        (text += '\t') += info(instruction.opcode).mnemonic;
        if (info(instruction.opcode).syntax != vm::Syntax::None)
            (text += ' ') += spell_operand(instruction);
        if (const auto note = take(Annotation::Kind::Note)) {
            text.resize(std::max(text.size(), start + 14), ' ');
            (text += " // ") += comment_text(*note);
        }
        text += '\n';
    }

    std::string spell_operand(const vm::Instruction& instruction) {
        switch (info(instruction.opcode).syntax) {
        case vm::Syntax::Real: return spell_real(instruction.operand.as_real());
        case vm::Syntax::String: return string_literal(program_.strings[instruction.operand.bits]);
        case vm::Syntax::Label: return std::string(take(Annotation::Kind::Target).value_or(""));
        default: return std::to_string(instruction.operand.bits);
        }
    }

    const vm::Program& program_;
    const std::vector<Annotation>& annotations_;
    std::string_view untaken_text_;
    LineQuoter quoter_;
    Listing listing_;
    std::size_t index_ = 0; ///< The instruction that is being printed.
    std::size_t taken_ = 0; ///< How many annotations have been printed.
};

} // namespace

Listing print(const AnnotatedProgram& annotated, const Sources& sources) {
    return Printer(annotated, sources).print();
}

} // namespace polyc::stack
