#include "ir/pinning.hpp"

#include <set>

namespace polyc::ir {
namespace {

class Pinner {
public:
    Pinner(Module& module, Function& function) : module_(module), function_(function) {}

    void run() {
        std::set<std::pair<Position, NameId>> has_slot;
        for (const ValueId slot : function_.slots)
            has_slot.emplace(function_[slot].position, function_[slot].name);
        for (const ValueId parameter : function_.parameters) {
            const Instruction& passed = function_[parameter];
            if (passed.name && !has_slot.contains({passed.position, passed.name}))
                on_entry_.emplace_back(add_pin(parameter, pinned_suffix, passed.type), parameter);
        }

        for (const BlockId block : function_.blocks.ids()) {
            for (const ValueId value : std::exchange(function_[block].instructions, {})) {
                function_[block].instructions.push_back(value);
                if (function_[value].is(Opcode::Allocate) && function_[value].name)
                    pin_allocation(block, value);
            }
        }

        const std::vector<ValueId> body = std::exchange(function_[entry_block].instructions, {});
        for (const auto& [pin, value] : on_entry_)
            store(entry_block, pin, value, function_.position);
        std::vector<ValueId>& entry = function_[entry_block].instructions;
        entry.insert(entry.end(), body.begin(), body.end());
    }

private:
    ValueId add_pin(ValueId value, std::string_view suffix, Type type) {
        const std::string name = std::string(module_.spelling(function_[value].name)) += suffix;
        return function_.add_slot(type, 1, module_.intern(name), function_[value].position);
    }

    void store(BlockId block, ValueId pin, ValueId value, Position at) {
        function_.append(block,
                         {.opcode = Opcode::Store, .position = at, .operands = {pin, value}});
    }

    /// Until the allocation runs, its pins describe an empty array.
    void pin_allocation(BlockId block, ValueId allocation) {
        const ValueId count = function_[allocation].operands[0];
        for (const auto& [value, suffix] :
             {std::pair(allocation, pinned_suffix), std::pair(count, pinned_length_suffix)}) {
            const Type type = function_[value].type;
            const ValueId pin = add_pin(allocation, suffix, type);
            store(block, pin, value, function_[allocation].position);
            on_entry_.emplace_back(pin, function_.constant(type, 0));
        }
    }

    Module& module_;
    Function& function_;
    std::vector<std::pair<ValueId, ValueId>> on_entry_; ///< Each pin, and its first value.
};

} // namespace

void pin_variables(Module& module) {
    for (Function& function : module.functions) {
        if (!function.blocks.empty())
            Pinner(module, function).run();
    }
}

} // namespace polyc::ir
