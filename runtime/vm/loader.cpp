// Reads VM text into a Program. After an error it goes on from the next line.
#include "runtime/text/numbers.hpp"
#include "runtime/vm/lexer.hpp"
#include "runtime/vm/numerals.hpp"
#include "runtime/vm/outline.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"
#include "support/spelling.hpp"
#include "support/wording.hpp"

#include <algorithm>
#include <charconv>
#include <unordered_map>

namespace polyc::vm {
namespace {

constexpr std::string_view rules_prefix = "// polyc-rules:";

std::optional<Opcode> find_opcode(std::string_view word) {
    static const auto opcodes = [] {
        std::unordered_map<std::string_view, Opcode> all;
        for (std::size_t at = 0; at < opcode_table.size(); ++at)
            all[opcode_table[at].mnemonic] = static_cast<Opcode>(at);
        return all;
    }();
    const auto found = opcodes.find(lower_case(word));
    return found == opcodes.end() ? std::nullopt : std::optional(found->second);
}

std::string_view leading_letters(std::string_view word) {
    return word.substr(0, word.find_first_of("0123456789"));
}

/// EWVM turns a string to lower case if it holds what JavaScript takes for the end of a line.
bool has_line_break(std::string_view text) {
    return text.find('\n') != std::string_view::npos ||
           text.find("\u2028") != std::string_view::npos ||
           text.find("\u2029") != std::string_view::npos;
}

/// What the escape at the start of `rest`, just after its backslash, stands for, and its length.
std::pair<char, std::size_t> decode_escape(std::string_view rest, Rules rules) {
    const char letter = rest.empty() ? '\0' : rest.front();
    if (letter == 'n')
        return {'\n', 1};
    if (rules == Rules::Ewvm)
        return {'\\', 0};
    if (letter == 't' || letter == '\\')
        return {letter == 't' ? '\t' : '\\', 1};
    if (letter == '"')
        return {rules == Rules::Vms ? '\n' : '"', 1};
    unsigned char byte = 0;
    if (letter == 'x' && rules == Rules::Polyc && rest.size() >= 3 &&
        std::from_chars(rest.data() + 1, rest.data() + 3, byte, 16).ptr == rest.data() + 3)
        return {static_cast<char>(byte), 3};
    return {'\\', 0};
}

class Loader {
public:
    /// Fills in `outline` too, unless that is null.
    Loader(const SourceFile& file, Dialect dialect, Diagnostics& diagnostics,
           Outline* outline = nullptr)
        : file_(file), diagnostics_(diagnostics), outline_(outline),
          program_(read_first_line(dialect)), lexer_(file.text(), program_.rules != Rules::Ewvm),
          token_(lexer_.next()), after_(lexer_.next()) {}

    Program load() {
        while (token_.kind != TokenKind::End && !diagnostics_.is_full()) {
            const Token first = token_;
            if (is_name(token_) && after_.kind == TokenKind::Colon)
                define_label();
            else if (!read_instruction())
                skip_line_of(first);
        }
        if (!diagnostics_.is_full())
            resolve_labels();
        if (outline_ != nullptr)
            finish_outline();
        return std::move(program_);
    }

private:
    struct Label {
        std::size_t instruction;
        std::string_view spelling;
    };

    Program read_first_line(Dialect dialect) {
        Program program;
        program.text = &file_;
        program.rules = dialect == Dialect::Vms ? Rules::Vms : Rules::Ewvm;
        std::string_view line = file_.text().substr(0, file_.text().find('\n'));
        line = line.substr(0, line.find_last_not_of(" \t") + 1);
        if (!line.starts_with(rules_prefix))
            return program;
        program.rules = Rules::Polyc;
        program.reads_least_at_end = line == least_at_end_comment;
        if (line != rules_comment && !program.reads_least_at_end) {
            diagnostics_.error(position_of(line), Code::Syntax,
                               "unknown rules; this VM knows '{}' and '{}'", rules_comment,
                               least_at_end_comment);
        }
        return program;
    }

    Position position_of(std::string_view text) const {
        return file_.position_at(text.data() - file_.text().data());
    }
    SourceRange range_of(std::string_view text) const {
        return {position_of(text), position_of(text.substr(text.size()))};
    }
    std::size_t line_of(const Token& token) const { return file_.line_of(position_of(token.text)); }
    Token take() { return std::exchange(token_, std::exchange(after_, lexer_.next())); }

    /// Ends the current token after `size` bytes, and reads the rest of it again.
    void cut_token(std::size_t size) {
        token_.text = token_.text.substr(0, size);
        lexer_ = Lexer({token_.text.end(), file_.text().end()}, program_.rules != Rules::Ewvm);
        after_ = lexer_.next();
    }

    /// Parts a number from a mnemonic or a label that follows it without a gap.
    void separate_number(bool may_be_real) {
        if (token_.kind != TokenKind::Word && token_.kind != TokenKind::Real)
            return;
        const std::string_view number = leading_number(token_.text, may_be_real);
        const std::string_view rest = token_.text.substr(number.size());
        if (number.empty() || rest.empty() || rest.front() == '.')
            return;
        if (after_.kind == TokenKind::Colon || find_opcode(leading_letters(rest))) {
            cut_token(number.size());
            token_.kind = may_be_real ? TokenKind::Real : TokenKind::Integer;
        }
    }

    void skip_line_of(const Token& first) {
        while (token_.kind != TokenKind::End && line_of(token_) == line_of(first))
            take();
    }

    /// EWVM's labels may begin with a digit, and so look like numbers.
    static bool is_name(const Token& token) {
        const bool is_number = token.kind == TokenKind::Integer || token.kind == TokenKind::Real;
        return token.kind == TokenKind::Word ||
               (is_number && token.text.find_first_of("+-.") == std::string_view::npos);
    }
    std::string key_of(std::string_view label) const {
        return program_.rules == Rules::Ewvm ? lower_case(label) : std::string(label);
    }

    std::string_view take_label(bool is_definition) {
        if (outline_ != nullptr)
            outline_->labels.push_back({range_of(token_.text), is_definition});
        return take().text;
    }

    void take_mnemonic(Opcode opcode) {
        if (outline_ != nullptr)
            outline_->mnemonics.push_back({range_of(token_.text), opcode});
        take();
    }

    void finish_outline() {
        outline_->has_additions = program_.rules == Rules::Polyc;
        for (Outline::Label& label : outline_->labels) {
            const std::size_t size = label.range.end.offset - label.range.start.offset;
            const auto found =
                labels_.find(key_of(file_.text().substr(file_.offset_of(label.range.start), size)));
            if (found != labels_.end())
                label.definition = position_of(found->second.spelling);
        }
    }

    void define_label() {
        const std::string_view name = take_label(true);
        take();
        if (const std::size_t at = name.find('_'); at != std::string_view::npos) {
            diagnostics_.error(position_of(name.substr(at)), Code::InvalidCharacter,
                               "a label has only letters and digits; both real VMs refuse '_'");
        }
        const Label label{program_.instructions.size(), name};
        const auto [entry, is_new] = labels_.try_emplace(key_of(name), label);
        if (is_new)
            return;
        diagnostics_.warning(position_of(name), Code::DuplicateLabel,
                             "label '{}' is defined again; the last definition is used", name);
        diagnostics_.note(position_of(entry->second.spelling), "the earlier one is here");
        entry->second = label;
    }

    void resolve_labels() {
        for (const Label& use : uses_) {
            const auto found = labels_.find(key_of(use.spelling));
            if (found == labels_.end()) {
                report_undefined(use);
            } else {
                program_.resolve(use.instruction, found->second.instruction);
            }
        }
    }

    /// vms loads such a program, and fails only if the label is ever needed.
    void report_undefined(const Label& use) {
        const Position position = position_of(use.spelling);
        const std::string message = fmt::format("label '{}' is not defined", use.spelling);
        // Each search reads every label, so only the first few get one.
        const std::string hint = ++undefined_count_ <= 20 ? suggest_label(use.spelling) : "";
        if (program_.rules != Rules::Vms)
            return diagnostics_.error(position, Code::UndefinedLabel, "{}{}", message, hint);
        diagnostics_.warning(position, Code::UndefinedLabel, "{}{}", message, hint);
        program_.instructions[use.instruction].operand = {Tag::Unset, std::ssize(program_.strings)};
        program_.strings.push_back(message);
    }

    std::string suggest_label(std::string_view name) const {
        std::vector<std::string_view> names;
        names.reserve(labels_.size());
        for (const auto& [key, label] : labels_)
            names.push_back(label.spelling);
        std::sort(names.begin(), names.end());
        return did_you_mean(name, names);
    }

    bool read_instruction() {
        const Token first = token_;
        const std::optional<Opcode> opcode = read_mnemonic();
        if (!opcode)
            return false;
        const std::optional<Value> operand = read_operand(*opcode, first);
        if (!operand)
            return false;
        program_.append(
            {.opcode = *opcode, .position = position_of(first.text), .operand = *operand});
        return true;
    }

    std::optional<Opcode> read_mnemonic() {
        const std::string_view word = token_.text;
        if (token_.kind != TokenKind::Word) {
            if (!report_malformed_token())
                diagnostics_.error(position_of(word), Code::Syntax,
                                   "expected an instruction or a label");
            return std::nullopt;
        }
        // EWVM needs no gap before a number.
        const std::size_t letters = leading_letters(word).size();
        const std::optional<Opcode> opcode = find_opcode(leading_letters(word));
        const bool is_known = opcode && (!is_addition(*opcode) || program_.rules == Rules::Polyc);
        if (is_known && letters == word.size()) {
            take_mnemonic(*opcode);
            return opcode;
        }
        if (is_known && program_.rules == Rules::Ewvm && takes_number(*opcode)) {
            cut_token(letters);
            take_mnemonic(*opcode);
            return opcode;
        }
        diagnostics_.error(position_of(word), Code::UnknownInstruction,
                           "unknown instruction '{}'{}", word, suggest_instruction(word));
        return std::nullopt;
    }

    static bool takes_number(Opcode opcode) {
        const Syntax syntax = info(opcode).syntax;
        return syntax == Syntax::Integer || syntax == Syntax::Real || syntax == Syntax::Range;
    }

    std::string suggest_instruction(std::string_view word) const {
        if (find_opcode(word))
            return fmt::format("; this addition of polyc needs the first line '{}'", rules_comment);
        std::vector<std::string_view> known;
        for (const OpcodeInfo& row : opcode_table) {
            if (row.group < Group::Sized || program_.rules == Rules::Polyc)
                known.push_back(row.mnemonic);
        }
        return did_you_mean(lower_case(word), known);
    }

    bool report_malformed_token() {
        const Position position = position_of(token_.text);
        const auto byte = static_cast<unsigned char>(*token_.text.data());
        if (token_.kind == TokenKind::UnclosedString)
            diagnostics_.error(position, Code::UnclosedString, "this string is never closed");
        else if (token_.kind != TokenKind::Invalid)
            return false;
        else if (byte < ' ' || byte == 0x7F)
            diagnostics_.error(position, Code::InvalidCharacter, "unexpected byte 0x{:02X}", byte);
        else
            diagnostics_.error(position, Code::InvalidCharacter, "unexpected '{}'", token_.text);
        take();
        return true;
    }

    std::optional<Value> read_operand(Opcode opcode, const Token& mnemonic) {
        const auto missing = [&](std::string_view what) {
            if (!report_malformed_token()) {
                const bool is_near = line_of(token_) == line_of(mnemonic) && !token_.text.empty();
                diagnostics_.error(position_of((is_near ? token_ : mnemonic).text),
                                   Code::InvalidOperand, "'{}' needs {}", info(opcode).mnemonic,
                                   what);
            }
            return std::optional<Value>();
        };
        if (takes_number(opcode))
            separate_number(info(opcode).syntax == Syntax::Real);
        const bool at_label = after_.kind == TokenKind::Colon;
        const bool at_integer = token_.kind == TokenKind::Integer && !at_label;
        switch (info(opcode).syntax) {
        case Syntax::None: return Value();
        case Syntax::Integer: return at_integer ? read_integer(opcode) : missing("an integer");
        case Syntax::Real:
            if (at_integer || token_.kind == TokenKind::Real)
                return parse_real(take().text, program_.rules);
            return missing("a number");
        case Syntax::String:
            return token_.kind == TokenKind::String ? read_string() : missing("a string");
        case Syntax::Label:
            if (!is_name(token_) || at_label)
                return missing("a label");
            uses_.push_back({program_.instructions.size(), take_label(false)});
            return Value();
        default: return read_range() ? last_of(program_.ranges) : missing("two integers");
        }
    }

    template <class Item>
    static Value last_of(const std::vector<Item>& items) {
        return Value::integer(std::ssize(items) - 1);
    }

    Value read_integer(Opcode opcode) {
        const std::string_view digits = take().text;
        if (program_.rules == Rules::Ewvm && opcode == Opcode::Pushi)
            return make_whole(text::parse_f64(digits));
        if (program_.rules == Rules::Ewvm)
            return Value::integer(nearest_exact(text::parse_f64(digits)));
        if (program_.rules == Rules::Vms)
            return Value::integer(text::parse_i32(digits));
        const auto scanned = text::scan_integer(digits);
        const bool is_width = opcode == Opcode::Wrap || opcode == Opcode::Saturate;
        if (is_addition(opcode) && (scanned.value < 1 || scanned.value > 64)) {
            diagnostics_.error(position_of(digits), Code::InvalidOperand,
                               "'{}' needs a number of {} from 1 to 64", info(opcode).mnemonic,
                               is_width ? "bits" : "bytes");
        } else if (scanned.wrapped || (opcode != Opcode::Pushi && !is_exact(scanned.value))) {
            diagnostics_.error(position_of(digits), Code::NumberOutOfRange,
                               "this number is too large for '{}'", info(opcode).mnemonic);
        }
        return Value::integer(scanned.value);
    }

    bool read_range() {
        if (token_.kind != TokenKind::Integer)
            return false;
        const double least = text::parse_f64(take().text);
        if (token_.kind == TokenKind::Comma)
            take();
        separate_number(false);
        if (token_.kind != TokenKind::Integer)
            return false;
        program_.ranges.emplace_back(least, text::parse_f64(take().text));
        return true;
    }

    /// A string may span lines. But one that ends just after a later `pushs` or `err`, in a file
    /// that goes wrong after it, has only run on to the next string's opening quote.
    bool lacks_closing_quote() const {
        const std::string_view quoted = token_.text;
        const std::size_t last_line = quoted.rfind('\n');
        if (last_line == std::string_view::npos)
            return false;
        const std::string line =
            lower_case(quoted.substr(last_line, quoted.size() - last_line - 1));
        const std::string_view words =
            std::string_view(line).substr(0, line.find_last_not_of(" \t") + 1);
        if (!words.ends_with("pushs") && !words.ends_with("err"))
            return false;
        Lexer rest({quoted.end(), file_.text().end()}, program_.rules != Rules::Ewvm);
        for (Token token = rest.next(); token.kind != TokenKind::End; token = rest.next()) {
            if (token.kind == TokenKind::UnclosedString || token.kind == TokenKind::Invalid)
                return true;
        }
        return false;
    }

    Value skip_unclosed_string() {
        cut_token(token_.text.find('\n'));
        const Position start = position_of(token_.text);
        diagnostics_.error(SourceRange{start, position_of(token_.text.substr(token_.text.size()))},
                           Code::UnclosedString, "this string is not closed on its line");
        take();
        return {};
    }

    Value read_string() {
        if (lacks_closing_quote())
            return skip_unclosed_string();
        const std::string_view quoted = take().text;
        const std::string_view body = quoted.substr(1, quoted.size() - 2);
        std::string decoded;
        for (std::size_t at = 0; at < body.size(); ++at) {
            if (body[at] == '\\') {
                const auto [byte, length] = decode_escape(body.substr(at + 1), program_.rules);
                decoded += byte;
                at += length;
            } else if (body[at] == '\n' && program_.rules == Rules::Vms) {
                program_.printed_on_loading += '\n';
            } else {
                decoded += body[at];
            }
        }
        if (program_.rules == Rules::Ewvm && has_line_break(body))
            decoded = lower_case(decoded);
        program_.strings.push_back(std::move(decoded));
        return last_of(program_.strings);
    }

    const SourceFile& file_;
    Diagnostics& diagnostics_;
    Outline* outline_;
    Program program_;
    Lexer lexer_;
    Token token_;
    Token after_;
    std::unordered_map<std::string, Label> labels_;
    std::vector<Label> uses_;
    std::size_t undefined_count_ = 0;
};

} // namespace

std::optional<Program> load(const SourceFile& file, Dialect dialect, Diagnostics& diagnostics) {
    const std::size_t errors_before = diagnostics.error_count();
    Program program = Loader(file, dialect, diagnostics).load();
    if (diagnostics.error_count() > errors_before || diagnostics.is_full())
        return std::nullopt;
    return program;
}

Outline outline(const SourceFile& file, Dialect dialect) {
    Outline found;
    Diagnostics ignored;
    Loader(file, dialect, ignored, &found).load();
    return found;
}

} // namespace polyc::vm
