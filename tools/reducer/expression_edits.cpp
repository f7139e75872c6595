// Edits that put a part of an expression, or a constant, in place of the whole.
#include "frontends/checked/walk.hpp"
#include "tools/reducer/edits.hpp"

#include <set>

namespace polyc::reducer {
namespace {

using namespace checked;

class Simplifier {
public:
    explicit Simplifier(const Material& material)
        : material_(material), draft_(material.draft), tree_(material.tree) {}

    Edits run() {
        for (const ExpressionId id : tree_.expressions.ids()) {
            const Span span = draft_.span_of(id);
            if (tree_[id].is<Convert>() || is_written(id))
                continue;
            if (!tree_[id].is<Constant>())
                try_constants(id);
            try_parts(id, id, 2);
            if (const auto* operation = tree_[id].as<Binary>())
                try_both_operands(*operation);
            if (draft_.is_parenthesised(span))
                replace(id, draft_.text_of({span.first + 1, span.end - 1}));
        }
        return std::move(edits_);
    }

private:
    void replace(ExpressionId id, std::string text) {
        edits_.push_back({{{draft_.span_of(id), std::move(text)}}});
    }

    bool is_written(ExpressionId id) const {
        const auto* name = tree_[id].as<Name>();
        return name != nullptr && name->access != Access::Read;
    }

    /// The value that the expression had keeps the rest of the program as it was, and so lets the
    /// statements that computed it go.
    void try_constants(ExpressionId id) {
        const TypeId type = tree_.type_of(id);
        if (tree_[id].is<Assign>() || tree_[id].is<Update>())
            return;
        if (type == boolean_type) {
            for (const char* truth : {"true", "false", "0 < 0", "0 < 1", "(0 < 0)", "(0 < 1)"})
                replace(id, truth);
        }
        if (type == string_type || tree_.types.is_buffer(type))
            replace(id, R"("a")");
        if (!is_number(type) && type != boolean_type)
            return;
        replace(id, "0");
        replace(id, "1");
        if (type == real_type)
            replace(id, "0.5");
        if (const std::vector<std::int64_t> seen = material_.values_of(id); !seen.empty()) {
            for (const std::int64_t value : std::set{seen.front(), seen.back()})
                replace(id, material_.phrases.number(value));
        }
    }

    void try_parts(ExpressionId whole, ExpressionId id, int depth) {
        const TypeId type = tree_.type_of(whole);
        for (const ExpressionId operand : operands_of(tree_[id])) {
            const ExpressionId part = tree_.unconverted(operand);
            const TypeId own = tree_.type_of(part);
            if (own == type || (own <= real_type && type <= real_type)) {
                replace(whole, draft_.is_parenthesised(draft_.span_of(whole))
                                   ? draft_.operand_text(part)
                                   : draft_.text_of(draft_.span_of(part)));
            }
            if (depth > 1)
                try_parts(whole, part, depth - 1);
        }
    }

    /// A fault may need both operands to be just so, as when `<=` is taken for `<`.
    void try_both_operands(const Binary& operation) {
        if (!is_number(tree_.type_of(operation.left)))
            return;
        std::set<std::pair<std::int64_t, std::int64_t>> pairs = {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
        const std::vector<std::int64_t> left = material_.values_of(operation.left);
        const std::vector<std::int64_t> right = material_.values_of(operation.right);
        const std::size_t rounds =
            left.empty() || right.empty() ? 0 : std::max(left.size(), right.size());
        for (std::size_t round = 0; round < rounds; ++round)
            pairs.emplace(left[std::min(round, left.size() - 1)],
                          right[std::min(round, right.size() - 1)]);
        for (const auto& [first, second] : pairs) {
            edits_.push_back(
                {{{draft_.span_of(operation.left), material_.phrases.number(first)},
                  {draft_.span_of(operation.right), material_.phrases.number(second)}}});
        }
    }

    const Material& material_;
    const Draft& draft_;
    const Tree& tree_;
    Edits edits_;
};

} // namespace

Edits simplify_expressions(const Material& material) {
    return Simplifier(material).run();
}

} // namespace polyc::reducer
