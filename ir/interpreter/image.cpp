#include "ir/interpreter/image.hpp"

#include "ir/access.hpp"
#include "ir/evaluate.hpp"
#include "ir/vectors.hpp"

namespace polyc::ir::interpreter {
namespace {

struct Addresses {
    IdVector<GlobalId, Value> globals;
    IdVector<FunctionId, Value> functions;

    Value of(const Datum& datum) const {
        if (const auto* global = std::get_if<GlobalId>(&datum))
            return globals[*global];
        if (const auto* function = std::get_if<FunctionId>(&datum))
            return functions[*function];
        return {std::get<std::int64_t>(datum)};
    }
};

Addresses place_symbols(const Module& module, Memory& memory) {
    Addresses addresses;
    for (const FunctionId id : module.functions.ids()) {
        const Function& function = module[id];
        addresses.functions.add(memory.add_static(
            {Storage::Function, Type::I8, function.source_name, function.position, id}, 0));
    }
    for (const Global& global : module.globals) {
        const Origin origin = global.text ? Origin{Storage::Literal, Type::I8, {}, global.position}
                                          : Origin{Storage::Global, global.element,
                                                   global.source_name, global.position};
        addresses.globals.add(memory.add_static(origin, global.count * size_of(global.element),
                                                global.text.value_or("")));
    }
    for (const GlobalId id : module.globals.ids()) {
        Value cell = addresses.globals[id];
        for (const Datum& datum : module[id].initial) {
            memory.store(module[id].element, cell, addresses.of(datum));
            cell.bits += size_of(module[id].element);
        }
    }
    return addresses;
}

Action action_of(Opcode opcode, Type type) {
    if (is_comparison(opcode) && type != Type::F64)
        return type == Type::Ptr ? Action::ComparePointers : Action::Compare;
    switch (opcode) {
    case Opcode::Add: return type == Type::I32 ? Action::Add : Action::Binary;
    case Opcode::Sub: return type == Type::I32 ? Action::Subtract : Action::Binary;
    case Opcode::Mul: return type == Type::I32 ? Action::Multiply : Action::Binary;
    case Opcode::Neg: return Action::Negate;
    case Opcode::Convert: return Action::Convert;
    case Opcode::Select: return Action::Select;
    case Opcode::Element: return Action::Element;
    case Opcode::Difference: return Action::Difference;
    case Opcode::Check:
    case Opcode::Bound: return Action::Bound;
    case Opcode::Load: return Action::Load;
    case Opcode::Store: return Action::Store;
    case Opcode::Clear: return Action::Clear;
    case Opcode::Allocate: return Action::Allocate;
    case Opcode::Call: return Action::Call;
    case Opcode::Runtime: return Action::Runtime;
    case Opcode::Jump: return Action::Jump;
    case Opcode::Branch: return Action::Branch;
    case Opcode::Return: return Action::Return;
    case Opcode::Overflow: return Action::Overflow;
    default: return Action::Binary;
    }
}

std::uint32_t outcomes_of(Opcode comparison) {
    std::uint32_t outcomes = 0;
    for (const int order : {0, 1, 2})
        outcomes |= evaluate_binary(comparison, Type::I32, order, 1).value_or(0) << order;
    return outcomes;
}

class Decoder {
public:
    Decoder(const Module& module, FunctionId id, const Addresses& addresses, Memory& memory,
            std::vector<Value>& constants)
        : module_(module), id_(id), function_(module[id]), addresses_(addresses), memory_(memory),
          constants_(constants), facts_(function_.values.size()) {}

    FunctionImage decode() {
        code_.function = &function_;
        code_.signature = signature_of(function_);
        study_uses();
        assign_lasting_registers();
        code_.edges.resize(2 * function_.blocks.size());
        for (const BlockId block : function_.blocks.ids()) {
            add_edges_to(block, code_.steps.size());
            for (const ValueId value : function_[block].instructions) {
                if (!function_[value].is(Opcode::Phi))
                    code_.steps.push_back(decode_step(value));
            }
        }
        return std::move(code_);
    }

private:
    struct Facts {
        Operand operand = 0;
        std::uint32_t uses_left = 0;
        bool outlives_block = false;
        bool needs_memory = false; ///< For a slot.
    };

    void study_uses() {
        for (const Block& block : function_.blocks) {
            for (const ValueId value : block.instructions) {
                const Instruction& user = function_[value];
                facts_[value].outlives_block |= user.is(Opcode::Phi) || is_vector(user.type);
                for (std::size_t at = 0; at < user.operands.size(); ++at) {
                    const Instruction& used = function_[user.operands[at]];
                    Facts& facts = facts_[user.operands[at]];
                    ++facts.uses_left;
                    facts.outlives_block |= used.block != user.block || user.is(Opcode::Phi);
                    facts.needs_memory |=
                        used.immediate != 1 || !is_whole_access(function_, user, at, used.element);
                }
            }
        }
    }

    Operand new_register() { return static_cast<Operand>(code_.register_count++); }

    OriginId origin_of(const Instruction& maker, Storage storage, Type element) {
        return memory_.add_origin(
            {storage, element, module_.spelling(maker.name), maker.position, id_});
    }

    void assign_lasting_registers() {
        for (const ValueId parameter : function_.parameters)
            facts_[parameter].operand = new_register();
        for (const ValueId value : function_.slots) {
            const Instruction& slot = function_[value];
            facts_[value].operand = new_register();
            code_.slots.push_back({facts_[value].needs_memory
                                       ? origin_of(slot, Storage::Stack, slot.element)
                                       : OriginId(),
                                   slot.immediate});
        }
        for (const ValueId value : facts_.ids()) {
            const Instruction& definition = function_[value];
            if (!facts_[value].outlives_block || definition.is(Opcode::Parameter) ||
                definition.is(Opcode::Slot))
                continue;
            facts_[value].operand =
                is_leaf(definition.opcode) ? add_constant(definition) : new_register();
            code_.register_count += lane_count(definition.type) - 1;
        }
    }

    Operand add_constant(const Instruction& leaf) {
        constants_.push_back(leaf.is(Opcode::Global)     ? addresses_.of(leaf.global())
                             : leaf.is(Opcode::Function) ? addresses_.of(leaf.function())
                                                         : Value{leaf.immediate});
        return ~static_cast<Operand>(constants_.size() - 1);
    }

    // The other values share registers, which keeps the frames of a deep recursion small.
    void release_if_dead(ValueId value) {
        if (!facts_[value].outlives_block && facts_[value].uses_left == 0)
            spare_.push_back(facts_[value].operand);
    }

    Operand define(ValueId value) {
        if (!facts_[value].outlives_block) {
            if (spare_.empty())
                spare_.push_back(new_register());
            facts_[value].operand = spare_.back();
            spare_.pop_back();
            release_if_dead(value);
        }
        return facts_[value].operand;
    }

    Step decode_step(ValueId value) {
        const Instruction& instruction = function_[value];
        Step step{.instruction = &instruction};
        const bool is_on_vectors = works_on_vectors(function_, instruction);
        const bool lists_operands = instruction.is(Opcode::Call) || is_on_vectors;
        if (lists_operands)
            step.detail = code_.arguments.size();
        for (std::size_t at = 0; at < instruction.operands.size(); ++at) {
            const ValueId operand = instruction.operands[at];
            if (lists_operands)
                code_.arguments.push_back(facts_[operand].operand);
            if (at < step.operands.size())
                step.operands[at] = facts_[operand].operand;
            step.type = function_[operand].type;
            --facts_[operand].uses_left;
            release_if_dead(operand);
        }
        if (has(instruction.opcode, HasElement))
            step.type = instruction.element;
        if (instruction.type != Type::Void)
            step.result = define(value);
        step.action = is_on_vectors ? Action::Vector : action_of(instruction.opcode, step.type);
        if (!is_on_vectors)
            add_detail(step, instruction);
        return step;
    }

    void add_detail(Step& step, const Instruction& instruction) {
        if (is_comparison(instruction.opcode)) {
            step.detail = outcomes_of(instruction.opcode);
        } else if (is_access(instruction)) {
            const ValueId address = instruction.operands[0];
            step.type = accessed_type(function_, instruction);
            if (function_[address].is(Opcode::Slot) && !facts_[address].needs_memory)
                step.action =
                    instruction.is(Opcode::Load) ? Action::ReadVariable : Action::WriteVariable;
        } else if (instruction.is(Opcode::Allocate)) {
            step.detail = origin_of(instruction, Storage::Stack, instruction.element).index;
        } else if (instruction.is(Opcode::Runtime) && instruction.routine() == Routine::Malloc) {
            step.detail = origin_of(instruction, Storage::Heap, Type::I8).index;
        } else if (has(instruction.opcode, Terminator)) {
            step.detail = first_edge(instruction.block);
        }
    }

    /// Phis and their operands outlive their blocks, so all have their registers already.
    void add_edges_to(BlockId block, std::uint32_t first_step) {
        const SmallList<BlockId>& predecessors = function_[block].predecessors;
        for (std::size_t way = 0; way < predecessors.size(); ++way) {
            const BlockId from = predecessors[way];
            Edge& edge = code_.edges[first_edge(from) + function_[from].successors.index_of(block)];
            edge.target = first_step;
            for (const ValueId phi : function_.phis(block)) {
                const Operand taken = facts_[function_[phi].operands[way]].operand;
                for (int lane = 0; lane < lane_count(function_[phi].type); ++lane)
                    edge.moves.emplace_back(facts_[phi].operand + lane, taken + lane);
            }
        }
    }

    /// Each block has room for two.
    static std::uint32_t first_edge(BlockId from) { return 2 * from.index; }

    const Module& module_;
    FunctionId id_;
    const Function& function_;
    const Addresses& addresses_;
    Memory& memory_;
    std::vector<Value>& constants_;
    IdVector<ValueId, Facts> facts_;
    std::vector<Operand> spare_;
    FunctionImage code_;
};

} // namespace

Image load(const Module& module, Memory& memory) {
    Image image;
    const Addresses addresses = place_symbols(module, memory);
    for (const FunctionId id : module.functions.ids())
        image.functions.add(Decoder(module, id, addresses, memory, image.constants).decode());
    image.globals = addresses.globals;
    for (const GlobalId id : module.globals.ids()) {
        if (module[id].linkage == Linkage::External)
            image.error_number = addresses.globals[id];
    }
    return image;
}

} // namespace polyc::ir::interpreter
