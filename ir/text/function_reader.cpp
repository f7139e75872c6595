#include "ir/text/function_reader.hpp"

#include "ir/text/literals.hpp"
#include "ir/text/syntax.hpp"
#include "support/spelling.hpp"

#include <algorithm>

namespace polyc::ir::syntax {
namespace {

/// Looking for a near miss takes time for each name, so a huge function goes without.
constexpr std::size_t most_candidates = 1000;

/// Reads a word that is the name of a row of `table`, and returns the row's number.
template <class Table>
std::size_t read_row(Parser& parser, const Table& table, std::string_view kind) {
    const Token word = parser.expect(TokenKind::Word, fmt::format("the name of {}", kind));
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (table[row].name == word.text)
            return row;
    }
    std::vector<std::string_view> names;
    names.reserve(table.size());
    for (const auto& row : table)
        names.push_back(row.name);
    parser.fail(word, Code::UnknownInstruction,
                fmt::format("{} is not {}{}", quote(word), kind, did_you_mean(word.text, names)));
}

Type result_type(const Instruction& instruction, Type stated) {
    switch (info(instruction.opcode).shape) {
    case Shape::Comparison: return is_vector(stated) ? mask_of(stated) : Type::I32;
    case Shape::Distance: return Type::I32;
    case Shape::Vector: return instruction.is(Opcode::StoreIf) ? Type::Void : stated;
    case Shape::Offset:
    case Shape::Allocation: return Type::Ptr;
    case Shape::Store:
    case Shape::Fill: return Type::Void;
    case Shape::Routine: return info(instruction.routine()).result();
    default: return stated;
    }
}

} // namespace

bool at_declaration(const Parser& parser) {
    return (parser.at("public") || parser.at("external") || parser.at("function") ||
            parser.at("global") || parser.at("text")) &&
           parser.peek_second().text != ":";
}

void check_type(Parser& parser, const Use& use, Type actual) {
    if (use.stated != Type::Void && use.stated != actual) {
        parser.diagnostics().error(parser.position_of(use.name), Code::TypeMismatch,
                                   "{} has type {}, but {} is needed here", quote(use.name),
                                   name_of(actual), name_of(use.stated));
    }
}

void FunctionReader::read_parameters() {
    parser_.expect("(");
    if (parser_.accept(")"))
        return;
    do {
        const Position position = parser_.position_of(parser_.peek());
        const ValueId parameter = function_.add_parameter(parser_.type(), {}, position);
        if (parser_.at(TokenKind::Value)) {
            const Token name = parser_.advance();
            define(name) = parameter;
            name_value(parameter, name);
        }
    } while (parser_.accept(","));
    parser_.expect(")");
}

std::vector<Use> FunctionReader::read_body(const Token& opening) {
    Diagnostics& diagnostics = parser_.diagnostics();
    const std::size_t errors_before = diagnostics.error_count();
    while (!parser_.is_done() && !parser_.at("}") && !at_declaration(parser_)) {
        parser_.line([&] {
            if (parser_.at(TokenKind::Word) && parser_.peek_second().text == ":")
                read_label();
            if (!parser_.at_line_end())
                read_definition();
        });
    }
    if (parser_.at("}"))
        parser_.line([&] { parser_.advance(); });
    else
        diagnostics.error(parser_.position_of(opening), Code::UnclosedBlock,
                          "this body has no '}}'");

    resolve_values();
    resolve_edges();
    if (diagnostics.error_count() == errors_before) {
        for (const Targets& phi : phis_)
            resolve_phi(phi);
    }
    std::erase_if(uses_, [](const Use& use) { return use.name.kind != TokenKind::Symbol; });
    return std::move(uses_);
}

void FunctionReader::read_label() {
    const Token label = parser_.advance();
    parser_.advance();
    block_ = function_.add_block();
    const auto [entry, is_new] = labels_.insert({label.text, {label, block_}});
    if (!is_new) {
        parser_.diagnostics().error(parser_.position_of(label), Code::DuplicateLabel,
                                    "the label {} is defined twice", quote(label));
        parser_.diagnostics().note(parser_.position_of(entry->second.name), "first defined here");
    }
}

ValueId& FunctionReader::define(const Token& name) {
    const auto [entry, is_new] = values_.insert({name.text, {name, {}}});
    if (!is_new) {
        parser_.diagnostics().error(parser_.position_of(name), Code::RedeclaredVariable,
                                    "the value {} is defined twice", quote(name));
        parser_.diagnostics().note(parser_.position_of(entry->second.name), "first defined here");
    }
    return entry->second.key;
}

void FunctionReader::name_value(ValueId value, const Token& name) {
    if (const std::string source = value_name(name.text); !source.empty())
        function_[value].name = module_.intern(source);
}

void FunctionReader::read_definition() {
    const Token first = parser_.peek();
    if (!parser_.at(TokenKind::Value)) {
        read_instruction(parser_.position_of(first));
        return;
    }
    ValueId& defined = define(parser_.advance());
    parser_.expect("=");
    const ValueId value = read_instruction(parser_.position_of(first));
    if (function_[value].type == Type::Void)
        parser_.fail(first, Code::InvalidIr, "this instruction has no result to name");
    name_value(value, first);
    defined = value;
}

ValueId FunctionReader::read_instruction(Position position) {
    Instruction instruction{.opcode = read_opcode(), .position = position};
    if (instruction.is(Opcode::Slot)) {
        const Storage storage = parser_.storage();
        return function_.add_slot(storage.element, storage.count, {}, position);
    }
    Type stated = Type::Void;
    if (instruction.is(Opcode::Runtime))
        instruction.immediate = static_cast<std::int64_t>(read_routine());
    else if (instruction.is(Opcode::Call))
        stated = parser_.accept_type().value_or(Type::Void);
    else if (states_type(instruction.opcode))
        stated = parser_.type();
    instruction.type = result_type(instruction, stated);
    if (has(instruction.opcode, HasElement))
        instruction.element = stated;

    if (!block_)
        block_ = function_.add_block();
    const ValueId value = function_.append(block_, std::move(instruction));
    read_operands(value, stated);
    return value;
}

Opcode FunctionReader::read_opcode() {
    const Token word = parser_.peek();
    const auto opcode = static_cast<Opcode>(read_row(parser_, opcode_table, "an instruction"));
    if ((is_leaf(opcode) && opcode != Opcode::Slot) || info(opcode).shape == Shape::Transient)
        parser_.fail(word, Code::UnknownInstruction, quote(word) + " is not an instruction");
    return opcode;
}

Routine FunctionReader::read_routine() {
    return static_cast<Routine>(read_row(parser_, routine_table, "a runtime routine"));
}

void FunctionReader::read_operands(ValueId value, Type stated) {
    switch (function_[value].opcode) {
    case Opcode::Call: read_callee(value); [[fallthrough]];
    case Opcode::Runtime: read_arguments(value); break;
    case Opcode::Jump: terminators_.push_back({value, {read_target()}}); break;
    case Opcode::Branch: {
        read_operand(value, stated);
        parser_.expect(",");
        const Token if_true = read_target();
        parser_.expect(",");
        terminators_.push_back({value, {if_true, read_target()}});
        break;
    }
    case Opcode::Phi:
        phis_.push_back({value, {}});
        do {
            phis_.back().labels.push_back(read_target());
            parser_.expect(":");
            read_operand(value, stated);
        } while (parser_.accept(","));
        break;
    default:
        for (bool more = !parser_.at_line_end(); more; more = parser_.accept(","))
            read_operand(value, stated);
    }
}

void FunctionReader::read_callee(ValueId call) {
    const bool is_direct = !parser_.accept("indirect") && parser_.at(TokenKind::Symbol);
    read_operand(call, Type::Void);
    if (is_direct)
        uses_.back().is_callee = true;
}

void FunctionReader::read_arguments(ValueId call) {
    parser_.expect("(");
    for (bool more = !parser_.at(")"); more; more = parser_.accept(","))
        read_operand(call, Type::Void);
    parser_.expect(")");
}

void FunctionReader::read_operand(ValueId user, Type stated) {
    const std::size_t index = function_[user].operands.size();
    const Use use{parser_.peek(), user, index,
                  implied_type(function_, function_[user], stated, index)};
    ValueId operand;
    if (parser_.at(TokenKind::Value) || parser_.at(TokenKind::Symbol)) {
        parser_.advance();
        uses_.push_back(use);
    } else {
        const Literal literal = parser_.literal(use.stated);
        check_type(parser_, use, literal.type);
        operand = function_.constant(literal.type, literal.bits);
    }
    function_[user].operands.push_back(operand);
}

template <class Key>
Key FunctionReader::look_up(const Scope<Key>& scope, const Token& name, Code code,
                            std::string_view kind) {
    if (const auto entry = scope.find(name.text); entry != scope.end())
        return entry->second.key;
    std::vector<std::string_view> names;
    if (scope.size() <= most_candidates && !parser_.diagnostics().is_full()) {
        for (const auto& entry : scope)
            names.push_back(entry.first);
        std::sort(names.begin(), names.end());
    }
    parser_.diagnostics().error(parser_.position_of(name), code, "this function has no {} {}{}",
                                kind, quote(name), did_you_mean(name.text, names));
    return {};
}

void FunctionReader::resolve_values() {
    for (const Use& use : uses_) {
        if (use.name.kind != TokenKind::Value)
            continue;
        if (const ValueId value = look_up(values_, use.name, Code::UndeclaredVariable, "value")) {
            check_type(parser_, use, function_[value].type);
            function_[use.user].operands[use.index] = value;
        }
    }
}

void FunctionReader::resolve_edges() {
    for (const Targets& terminator : terminators_) {
        for (const Token& label : terminator.labels) {
            if (const BlockId target = look_up(labels_, label, Code::UndefinedLabel, "label"))
                function_.add_edge(function_[terminator.user].block, target);
        }
    }
}

/// Puts a phi's operands in the order of its block's predecessors.
void FunctionReader::resolve_phi(const Targets& phi) {
    Instruction& instruction = function_[phi.user];
    const SmallList<BlockId>& predecessors = function_[instruction.block].predecessors;
    std::unordered_map<std::uint32_t, std::size_t> places;
    for (std::size_t at = 0; at < predecessors.size(); ++at)
        places[predecessors[at].index] = at;

    std::vector<std::size_t> moves;
    for (const Token& label : phi.labels) {
        const BlockId from = look_up(labels_, label, Code::UndefinedLabel, "label");
        if (!from)
            return;
        const auto place = places.extract(from.index);
        if (!place) {
            parser_.diagnostics().error(
                parser_.position_of(label), Code::InvalidIr, "{} {}", quote(label),
                predecessors.contains(from) ? "is named twice in this phi"
                                            : "does not lead to this block");
            return;
        }
        moves.push_back(place.mapped());
    }
    if (moves.size() != predecessors.size()) {
        parser_.diagnostics().error(instruction.position, Code::InvalidIr,
                                    "{} edges lead to this block, but the phi has a value for {}",
                                    predecessors.size(), moves.size());
        return;
    }

    const SmallList<ValueId> written = instruction.operands;
    for (std::size_t at = 0; at < moves.size(); ++at)
        instruction.operands[moves[at]] = written[at];
    // Uses were noted in the order of their users.
    auto use = std::ranges::lower_bound(uses_, phi.user, {}, &Use::user);
    for (; use != uses_.end() && use->user == phi.user; ++use)
        use->index = moves[use->index];
}

} // namespace polyc::ir::syntax
