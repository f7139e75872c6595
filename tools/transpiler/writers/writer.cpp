// Lays out lines and comments, and writes the statements of the C family.
#include "tools/transpiler/writers/writer.hpp"

namespace polyc::transpiler {

Written Writer::write() {
    comment_lines(comments_.header);
    const auto first = draft_.tree.declarations.begin();
    // A header that the source had right above its first declaration stays there, if that is first.
    if (first == draft_.tree.declarations.end() || draft_.has(Feature::CLibrary) ||
        !std::ranges::all_of(draft_.tree.declarations, [&](StatementId id) {
            return draft_[*first].range.start &&
                   draft_[*first].range.start <= draft_[id].range.start;
        }))
        blank_line();
    file();
    origin_ = {};
    comment_lines(comments_.footer);
    return {std::move(text_), std::move(origins_)};
}

/// A blank line stands on both sides of a definition.
void Writer::file() {
    std::span<const StatementId> rest = draft_.tree.declarations;
    const auto has_body = [&](StatementId id) {
        const auto* definition = draft_[id].as<Define>();
        const auto* variable = draft_[id].as<Declare>();
        if (variable != nullptr)
            return variable->value && draft_[shown(variable->value)].is<Lambda>();
        return bool(draft_[definition->function].body);
    };
    for (bool is_first = true; !rest.empty(); is_first = false) {
        const auto count = std::ranges::find_if(rest, has_body) - rest.begin();
        if (!is_first)
            blank_line();
        statements(rest.first(std::max<std::size_t>(count, 1)));
        rest = rest.subspan(std::max<std::size_t>(count, 1));
    }
}

void Writer::statements(std::span<const StatementId> list) {
    while (!list.empty()) {
        const std::size_t count = declare_together(list);
        if (count == 0)
            statement(list[0]);
        list = list.subspan(std::max<std::size_t>(count, 1));
    }
}

void Writer::statement(StatementId id) {
    const Statement& whole = draft_[id];
    const Position outer = origin_;
    if (!whole.is<Block>())
        begin(whole);
    if (const auto* variable = whole.as<Declare>()) {
        declare(id, *variable);
    } else if (const auto* definition = whole.as<Define>()) {
        const auto explanation = draft_.explanations.find(definition->function);
        if (explanation != draft_.explanations.end() && draft_.has(Feature::Comments))
            comment_lines({explanation->second});
        const FunctionId around = std::exchange(function_, definition->function);
        define(definition->function);
        function_ = around;
    } else if (const auto* values = whole.as<Print>()) {
        print(*values);
    } else if (const auto* choice = whole.as<If>()) {
        conditional(*choice);
    } else if (whole.is<Loop>() || whole.is<Sweep>()) {
        loop(whole);
    } else if (whole.is<Block>()) {
        origin_ = whole.range.start;
        put("{");
        indented(id);
        line("}");
    } else {
        simple_statement(whole);
        line(spelling_.terminator);
    }
    origin_ = outer;
}

void Writer::indented(StatementId block) {
    end_line();
    ++depth_;
    is_block_start_ = true;
    statements(draft_.inside(block));
    if (draft_.inside(block).empty() && !spelling_.filler.empty())
        line(spelling_.filler);
    comment_lines(comments_.take_closing(draft_[block]));
    --depth_;
    wants_blank_ = false;
}

void Writer::conditional(const If& choice) {
    put(spelling_.if_word);
    arms(choice, 0);
}

void Writer::arms(const If& choice, std::size_t first) {
    for (std::size_t at = first; at < choice.arms.size(); ++at) {
        const If::Arm& arm = choice.arms[at];
        origin_ =
            at > 0 && draft_[arm.condition].position ? draft_[arm.condition].position : origin_;
        if (at > first && spelling_.else_if_word.empty()) {
            line("} ", spelling_.else_word, " {");
            ++depth_;
            put(spelling_.if_word);
            arms(choice, at);
            --depth_;
            return line("}");
        }
        put(at > first ? "} " : "", at > first ? spelling_.else_if_word : "", " (", arm.condition,
            ") {");
        indented(arm.body);
    }
    if (choice.otherwise) {
        put("} ", spelling_.else_word, " {");
        indented(choice.otherwise);
    }
    line("}");
}

void Writer::loop(const Statement& statement) {
    const Loop& parts = *statement.as<Loop>();
    loop_header(parts);
    indented(parts.body);
    loop_end(parts);
}

void Writer::loop_header(const Loop& parts) {
    if (!parts.tests_first)
        return put(spelling_.do_word, " {");
    origin_ = std::max(origin_, draft_[parts.condition].position);
    if (!parts.step)
        return put(spelling_.while_word, " (", parts.condition, ") {");
    put("for (");
    simple_statement(draft_[draft_.inside(parts.start)[0]]);
    put("; ", parts.condition, "; ");
    simple_statement(draft_[draft_.inside(parts.step)[0]]);
    put(") {");
}

void Writer::loop_end(const Loop& parts) {
    if (parts.tests_first)
        return line("}");
    origin_ = draft_[parts.condition].position;
    line("} ", spelling_.while_word, " (", parts.condition, ");");
}

void Writer::simple_statement(const Statement& statement) {
    if (const auto* evaluation = statement.as<Evaluate>()) {
        const auto* store = draft_[evaluation->expression].as<Assign>();
        return store != nullptr ? assignment(*store) : put(evaluation->expression);
    }
    if (const auto* exit = statement.as<Return>()) {
        put(spelling_.return_word);
        return exit->value ? put(" ", exit->value) : void();
    }
    const auto* leave = statement.as<Break>();
    const std::int64_t level = leave != nullptr ? leave->level : statement.as<Continue>()->level;
    put(leave != nullptr ? spelling_.break_word : spelling_.continue_word);
    if (level > 1)
        put(" ", level);
}

void Writer::assignment(const Assign& assignment) {
    const auto* update = draft_[assignment.value].as<Binary>();
    if (draft_[assignment.value].is<Read>())
        put(spelling_.read_words[0], assignment.target, spelling_.read_words[1]);
    else if (spelling_.has_updates && update != nullptr && is_arithmetic(update->operation) &&
             are_same(update->left, assignment.target))
        put(assignment.target, " ", sign_of(update->operation), "= ", update->right);
    else
        put(assignment.target, " = ", assignment.value);
}

void Writer::begin(const Statement& statement) {
    origin_ = statement.range.start;
    Comments::Around around = comments_.take(statement);
    comment_lines(around.before);
    line_comment_ = std::move(around.after);
}

void Writer::comment_lines(const CommentLines& lines) {
    for (const std::optional<std::string>& text : lines) {
        if (text) {
            comment(*text);
            end_line();
        } else {
            blank_line();
        }
    }
}

/// In C, a backslash or its trigraph would join the next line to the comment.
void Writer::comment(std::string_view text) {
    const bool continues =
        draft_.has(Feature::CLibrary) && (text.ends_with('\\') || text.ends_with("?\?/"));
    put(spelling_.comment, text, continues ? " //" : "");
}

void Writer::put_part(std::string_view text) {
    if (column() == 0 && !text.empty()) {
        if (wants_blank_ && !is_block_start_) {
            text_ += '\n';
            origins_.emplace_back();
            line_start_ = text_.size();
        }
        wants_blank_ = is_block_start_ = false;
        origins_.push_back(origin_);
        text_.append(depth_ * spelling_.indentation, ' ');
    }
    text_ += text;
}

void Writer::end_line() {
    if (const std::optional<std::string> text = std::exchange(line_comment_, {})) {
        put(" ");
        comment(*text);
    }
    if (column() > 0)
        text_ += '\n';
    line_start_ = text_.size();
}

} // namespace polyc::transpiler
