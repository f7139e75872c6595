#include "backends/vm/survey.hpp"

#include "ir/access.hpp"
#include "support/decoding.hpp"

#include <algorithm>

namespace polyc::stack {
namespace {

using namespace ir;

constexpr std::string_view byte_access = "access to single bytes";
constexpr std::string_view exit_status = "an exit status that may not be 0";

/// EWVM takes these two for line ends, and turns a string that has one to lower case.
bool has_separator(std::string_view text) {
    return text.find("\u2028") != std::string_view::npos ||
           text.find("\u2029") != std::string_view::npos;
}

bool is_portable_text(std::string_view text) {
    return is_valid_utf8(text) && std::ranges::none_of(text, [](unsigned char byte) {
               return byte == '"' || byte == '\\' || byte == 0x7F ||
                      (byte < ' ' && byte != '\n' && byte != '\t');
           });
}

// Each `lack` gives what the real VMs are without, or nothing.
std::string_view lack(Type type) {
    return type == Type::F64   ? "double-precision reals"
           : type == Type::I64 ? "64-bit integers"
                               : "";
}

std::string_view lack(Routine routine) {
    using enum Routine;
    switch (routine) {
    case PrintByte: return "printing a character by its code";
    case ReadBool:
    case ReadWord:
    case ReadCharacters:
    case ReadByte:
    case ReadLine: return "input other than integers";
    case CopyText:
    case EqualText:
    case TextLength:
    case CopyCharacters:
    case CountCharacters:
    case FormatI32:
    case FormatF64:
    case ParseI32:
    case ParseF64: return "strings that are more than printed";
    case ArgumentCount:
    case Argument:
    case Environment: return "the command line or the environment";
    case Malloc:
    case Free: return "a heap";
    case SysRead:
    case SysWrite:
    case SysOpen:
    case SysClose: return "system calls";
    default: return "";
    }
}

std::string_view lack(const Function& function, const Instruction& instruction) {
    const auto operand = [&](std::size_t at) { return instruction.operands[at]; };
    if (instruction.opcode >= Opcode::MulHigh && instruction.opcode <= Opcode::Shr)
        return "bit operations";
    if (instruction.opcode >= Opcode::Lt && instruction.opcode <= Opcode::Ge)
        return function[operand(0)].type == Type::Ptr ? "the order of two addresses" : "";
    switch (instruction.opcode) {
    case Opcode::Convert: return instruction.type == Type::I8 ? "8-bit integers" : "";
    case Opcode::Difference: return "the difference of two addresses";
    case Opcode::Runtime:
        if (instruction.routine() == Routine::Exit || instruction.routine() == Routine::SysExit)
            return function.integer_constant(operand(0)) == 0 ? "" : exit_status;
        return lack(instruction.routine());
    default: return instruction.element == Type::I8 ? byte_access : lack(instruction.element);
    }
}

class Surveyor {
public:
    explicit Surveyor(const Module& module)
        : module_(module), main_(module.find_function(main_name)),
          is_reached_(module.functions.size()) {
        survey_.globals.resize(module.globals.size());
    }

    Survey finish() {
        reach(main_);
        survey_.main_is_called = needs_whole_stack(module_[main_]);
        // Both lists grow as they are read.
        for (std::size_t done = 0; done < survey_.functions.size(); ++done) {
            visit(survey_.functions[done]);
            while (!unvisited_globals_.empty()) {
                const GlobalId global = unvisited_globals_.back();
                unvisited_globals_.pop_back();
                visit(module_[global]);
            }
        }
        if (least_read_ && has_plain_read_)
            block(*least_read_, "two meanings for the end of input");
        survey_.reads_least_at_end = least_read_ && !has_plain_read_;
        if (!survey_.is_portable())
            survey_.text_form = TextForm::Bytes;
        else if (holds_long_text_ || compares_addresses_)
            survey_.text_form = TextForm::Procedure;
        return std::move(survey_);
    }

private:
    /// Such a main must overflow the stack, as it does natively, rather than become globals.
    static bool needs_whole_stack(const Function& function) {
        std::int64_t room = stack_bytes;
        for (const ValueId slot : function.slots)
            room -=
                std::min(function[slot].immediate, stack_bytes) * size_of(function[slot].element);
        return room <= 0;
    }

    void block(Position position, std::string_view what) {
        if (what.empty())
            return;
        const auto known = std::ranges::find(survey_.obstacles, what, &Obstacle::what);
        if (known == survey_.obstacles.end())
            survey_.obstacles.push_back({position, what});
        else if (position && (!known->position || position < known->position))
            known->position = position;
    }

    void reach(FunctionId function) {
        survey_.main_is_called |= function == main_;
        if (!is_reached_[function])
            survey_.functions.push_back(function);
        is_reached_[function] = true;
    }

    void reach(GlobalId id, Use use, Position position) {
        const Global& global = module_[id];
        if (!global.text && use == Use::Printed)
            use = Use::Memory;
        if (global.text && use == Use::Variable)
            use = Use::Memory;
        if (survey_.globals[id] == Use::None)
            unvisited_globals_.push_back(id);
        if (global.linkage == Linkage::External)
            block(position, "system calls");
        else if (global.text && !is_portable_text(*global.text))
            block(position, "a quote, a backslash or a control character in a string");
        else if (global.text && has_separator(*global.text))
            block(position, "U+2028 or U+2029 in a string");
        else if (!global.text && use == Use::Memory)
            block(position, global.element == Type::I8 ? byte_access : lack(global.element));
        holds_long_text_ |=
            global.text && use == Use::Memory && global.text->size() > max_string_bytes;
        survey_.globals[id] = std::max(survey_.globals[id], use);
    }

    void visit(const Global& global) {
        const auto is_number = [](const Datum& datum) {
            return std::holds_alternative<std::int64_t>(datum);
        };
        survey_.has_null_pointers |=
            global.element == Type::Ptr && (std::ssize(global.initial) < global.count ||
                                            std::ranges::any_of(global.initial, is_number));
        for (const Datum& datum : global.initial) {
            if (const auto* other = std::get_if<GlobalId>(&datum))
                reach(*other, Use::Memory, global.position);
            else if (const auto* function = std::get_if<FunctionId>(&datum))
                reach(*function);
        }
    }

    void visit(FunctionId id) {
        const Function& function = module_[id];
        for (const Block& each : function.blocks) {
            for (const ValueId value : each.instructions) {
                const Instruction& instruction = function[value];
                position_ = instruction.position ? instruction.position : function.position;
                visit(function, instruction);
                if (id == main_ && instruction.is(Opcode::Return) &&
                    function.integer_constant(instruction.operands[0]) != 0) {
                    survey_.main_returns_zero = false;
                    block(position_, exit_status);
                }
            }
        }
    }

    void visit(const Function& function, const Instruction& instruction) {
        if (instruction.is(Opcode::Bound))
            return visit_operand(function, instruction, 0);
        block(position_, lack(instruction.type));
        block(position_, lack(function, instruction));
        for (std::size_t at = 0; at < instruction.operands.size(); ++at)
            visit_operand(function, instruction, at);

        if (instruction.is(Opcode::Clear) || instruction.is(Opcode::Allocate)) {
            survey_.has_null_pointers |= instruction.element == Type::Ptr;
        } else if (instruction.is(Opcode::Runtime)) {
            has_plain_read_ |= instruction.routine() == Routine::ReadI32;
            if (instruction.routine() == Routine::ReadI32OrLeast && !least_read_)
                least_read_ = position_;
        } else if (is_comparison(instruction.opcode)) {
            compares_addresses_ |= std::ranges::all_of(instruction.operands, [&](ValueId operand) {
                return function[operand].type == Type::Ptr &&
                       !function[operand].is(Opcode::Constant);
            });
        }
    }

    void visit_operand(const Function& function, const Instruction& user, std::size_t at) {
        const Instruction& operand = function[user.operands[at]];
        block(position_, lack(operand.type));
        survey_.has_null_pointers |= operand.is(Opcode::Constant) && operand.type == Type::Ptr;
        const bool is_accessed = at == 0 && is_access(user);
        Use use = Use::Memory;
        if (operand.is(Opcode::Function)) {
            reach(operand.function());
        } else if (operand.is(Opcode::Global)) {
            const Global& global = module_[operand.global()];
            use = use_of(function, user, at, global.element, global.count);
            reach(operand.global(), use, position_);
            if (global.text && (is_accessed || has(user.opcode, HasElement)))
                block(position_, byte_access);
        } else if (operand.is(Opcode::Slot)) {
            use = use_of(function, user, at, operand.element, operand.immediate);
            if (use != Use::Variable)
                block(position_, operand.element == Type::I8 ? byte_access : lack(operand.element));
        }
        if (is_accessed && use != Use::Variable && accessed_type(function, user) == Type::I8)
            block(position_, byte_access);
    }

    const Module& module_;
    FunctionId main_;
    Survey survey_;
    IdVector<FunctionId, bool> is_reached_;
    std::vector<GlobalId> unvisited_globals_;
    Position position_;
    std::optional<Position> least_read_;
    bool has_plain_read_ = false;
    bool holds_long_text_ = false;
    bool compares_addresses_ = false;
};

} // namespace

Survey survey(const Module& module) {
    return Surveyor(module).finish();
}

Use use_of(const Function& function, const Instruction& user, std::size_t at, Type element,
           std::int64_t count) {
    if (user.is(Opcode::Runtime) && user.routine() == Routine::PrintText)
        return Use::Printed;
    return count == 1 && is_whole_access(function, user, at, element) ? Use::Variable : Use::Memory;
}

} // namespace polyc::stack
