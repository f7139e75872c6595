// Writes IR as text. Values and blocks are numbered afresh, so the text does not show what passes
// have dropped, and equal functions print alike.
#include "ir/signature.hpp"
#include "ir/text/literals.hpp"
#include "ir/text/syntax.hpp"
#include "ir/text/text.hpp"
#include "ir/vectors.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace polyc::ir {
namespace {

using namespace syntax;

constexpr std::string_view indent = "    ";

std::string_view prefix_of(Linkage linkage) {
    constexpr std::array<std::string_view, 3> prefixes = {"", "public ", "external "};
    return prefixes[static_cast<std::size_t>(linkage)];
}

void append_storage(std::string& out, Type element, std::int64_t count) {
    out += name_of(element);
    if (count != 1)
        out += fmt::format("[{}]", count);
}

void print_global(const Module& module, const Global& global, Listing& listing) {
    std::string& out = listing.text;
    listing.mark(global.position);
    out += prefix_of(global.linkage);
    if (global.text) {
        out += "text ";
        append_symbol(out, global.name);
        out += " = ";
        append_quoted(out, *global.text);
    } else {
        out += "global ";
        append_storage(out, global.element, global.count);
        out += ' ';
        append_symbol(out, global.name);
    }
    std::string_view separator = " = ";
    for (const Datum& datum : global.initial) {
        out += std::exchange(separator, ", ");
        if (const auto* other = std::get_if<GlobalId>(&datum))
            append_symbol(out, module[*other].name);
        else if (const auto* function = std::get_if<FunctionId>(&datum))
            append_symbol(out, module[*function].name);
        else
            append_constant(out, global.element, std::get<std::int64_t>(datum));
    }
    out += '\n';
}

class FunctionPrinter {
public:
    FunctionPrinter(const Module& module, const Function& function, Listing& listing)
        : module_(module), function_(function), listing_(listing), out_(listing.text),
          ordinals_(function.values.size()) {}

    void print() {
        number_values();
        print_header();
        if (function_.linkage == Linkage::External)
            return;
        for (const ValueId slot : function_.slots) {
            begin_line(slot);
            out_ += "slot ";
            append_storage(out_, function_[slot].element, function_[slot].immediate);
            out_ += '\n';
        }
        for (const BlockId block : function_.blocks.ids()) {
            listing_.mark({});
            out_ += label_of(block) + ":\n";
            for (const ValueId value : function_[block].instructions)
                print_instruction(value, function_[block]);
        }
        listing_.mark({});
        out_ += "}\n";
    }

private:
    void number_values() {
        std::unordered_map<std::string_view, std::uint32_t> counts;
        const auto number = [&](std::span<const ValueId> values) {
            for (const ValueId value : values) {
                if (function_[value].type != Type::Void)
                    ordinals_[value] = ++counts[module_.spelling(function_[value].name)];
            }
        };
        number(function_.parameters);
        number(function_.slots);
        for (const Block& block : function_.blocks)
            number(block.instructions);
    }

    void print_header() {
        const bool is_defined = function_.linkage != Linkage::External;
        listing_.mark(function_.position);
        out_ +=
            fmt::format("{}function {} ", prefix_of(function_.linkage), name_of(function_.result));
        append_symbol(out_, function_.name);
        out_ += '(';
        std::string_view separator;
        for (const ValueId parameter : function_.parameters) {
            out_ += std::exchange(separator, ", ");
            out_ += name_of(function_[parameter].type);
            if (is_defined) {
                out_ += ' ';
                print_operand(parameter);
            }
        }
        out_ += is_defined ? ") {\n" : ")\n";
    }

    void begin_line(ValueId value) {
        listing_.mark(function_[value].position);
        out_ += indent;
        if (function_[value].type != Type::Void) {
            print_operand(value);
            out_ += " = ";
        }
    }

    Type stated_type(const Instruction& instruction) const {
        if (has(instruction.opcode, HasElement))
            return instruction.element;
        if (is_comparison(instruction.opcode) || instruction.is(Opcode::Store) ||
            instruction.is(Opcode::StoreIf))
            return function_[instruction.operands.back()].type;
        return instruction.type;
    }

    void print_instruction(ValueId value, const Block& block) {
        const Instruction& instruction = function_[value];
        begin_line(value);
        out_ += info(instruction.opcode).name;
        if (const Type stated = stated_type(instruction);
            states_type(instruction.opcode) && stated != Type::Void) {
            out_ += ' ';
            out_ += name_of(stated);
        }
        if (instruction.is(Opcode::Phi))
            print_incoming(instruction, block);
        else if (instruction.is(Opcode::Call) || instruction.is(Opcode::Runtime))
            print_call(instruction);
        else
            print_operands(instruction, 0, " ");
        if (has(instruction.opcode, Terminator)) {
            std::string_view separator = instruction.operands.empty() ? " " : ", ";
            for (const BlockId successor : block.successors) {
                out_ += std::exchange(separator, ", ");
                out_ += label_of(successor);
            }
        }
        out_ += '\n';
        ++listing_.instruction_count;
    }

    /// In the order of the blocks, since that of the predecessors is an accident of editing.
    void print_incoming(const Instruction& phi, const Block& block) {
        std::vector<std::pair<BlockId, ValueId>> ways;
        for (std::size_t at = 0; at < std::min(phi.operands.size(), block.predecessors.size());
             ++at)
            ways.emplace_back(block.predecessors[at], phi.operands[at]);
        std::sort(ways.begin(), ways.end());
        std::string_view separator = " ";
        for (const auto& [from, value] : ways) {
            out_ += std::exchange(separator, ", ");
            out_ += label_of(from) + ": ";
            print_operand(value, phi.type);
        }
    }

    void print_call(const Instruction& call) {
        out_ += ' ';
        if (call.is(Opcode::Call)) {
            const FunctionId callee = function_.direct_callee(call);
            if (callee && signature_of(module_[callee]) != signature_of(function_, call))
                out_ += "indirect ";
            print_operand(call.operands[0]);
        } else {
            out_ += info(call.routine()).name;
        }
        out_ += '(';
        print_operands(call, call.is(Opcode::Call) ? 1 : 0, "");
        out_ += ')';
    }

    void print_operands(const Instruction& instruction, std::size_t first,
                        std::string_view separator) {
        const Type stated = stated_type(instruction);
        for (std::size_t at = first; at < instruction.operands.size(); ++at) {
            out_ += std::exchange(separator, ", ");
            print_operand(instruction.operands[at],
                          implied_type(function_, instruction, stated, at));
        }
    }

    void print_operand(ValueId value, Type implied = Type::Void) {
        const Instruction& operand = function_[value];
        if (operand.is(Opcode::Constant)) {
            if (is_integer(operand.type) &&
                operand.type != (implied == Type::Void ? Type::I32 : implied))
                out_ += fmt::format("{} ", name_of(operand.type));
            append_constant(out_, operand.type, operand.immediate);
        } else if (operand.is(Opcode::Global)) {
            append_symbol(out_, module_[operand.global()].name);
        } else if (operand.is(Opcode::Function)) {
            append_symbol(out_, module_[operand.function()].name);
        } else if (ordinals_[value] == 0) {
            out_ += "%<undefined>"; // The output of a faulty pass is worth seeing too.
        } else {
            append_value(out_, module_.spelling(operand.name), ordinals_[value]);
        }
    }

    const Module& module_;
    const Function& function_;
    Listing& listing_;
    std::string& out_;
    IdVector<ValueId, std::uint32_t> ordinals_; ///< From 1, among the values of the same name.
};

} // namespace

std::string label_of(BlockId block) {
    return block == entry_block ? "entry" : "b" + std::to_string(block.index);
}

Listing print(const Module& module) {
    Listing listing;
    listing.text =
        fmt::format("version {}\n",
                    std::ranges::any_of(module.functions, has_vectors) ? version_with_vectors : 1);
    if (!module.globals.empty())
        listing.text += '\n';
    for (const Global& global : module.globals)
        print_global(module, global, listing);
    for (const Function& function : module.functions) {
        listing.mark({});
        listing.text += '\n';
        FunctionPrinter(module, function, listing).print();
    }
    return listing;
}

Listing print(const Module& module, const Function& function) {
    Listing listing;
    FunctionPrinter(module, function, listing).print();
    return listing;
}

} // namespace polyc::ir
