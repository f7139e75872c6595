// Reads a module from IR text, a line at a time, so that one run reports every faulty line.
#include "ir/signature.hpp"
#include "ir/text/function_reader.hpp"
#include "ir/text/literals.hpp"
#include "ir/text/text.hpp"
#include "ir/verifier.hpp"

namespace polyc::ir {
namespace {

using namespace syntax;

class ModuleReader {
public:
    ModuleReader(const SourceFile& file, Diagnostics& diagnostics)
        : parser_(file, diagnostics), diagnostics_(diagnostics),
          errors_before_(diagnostics.error_count()) {}

    std::optional<Module> read() {
        if (parser_.at("version"))
            parser_.line([&] { read_version(); });
        if (has_failed())
            return std::nullopt;
        while (!parser_.is_done())
            read_declaration();
        resolve_symbols();
        if (!has_failed())
            check_calls();
        if (has_failed())
            return std::nullopt;

        for (Function& function : module_.functions) {
            if (!function.blocks.empty() && are_blocks_well_formed(function))
                function.remove_unreachable_blocks();
        }
        for (const Violation& violation : verify(module_))
            diagnostics_.error(violation.position, Code::InvalidIr, "{}", violation.message);
        return has_failed() ? std::nullopt : std::optional(std::move(module_));
    }

private:
    struct Declared {
        Position position;
        Datum address; ///< A number if its line had an error.
    };
    struct InitialUse {
        Token name;
        GlobalId user;
        std::size_t index;
    };

    bool has_failed() const { return diagnostics_.error_count() > errors_before_; }

    /// Dropping blocks edits phis, and would hide a missing terminator with all that it cuts off.
    /// So a function whose blocks are misshapen goes to the verifier as it is.
    static bool are_blocks_well_formed(const Function& function) {
        return std::all_of(function.blocks.begin(), function.blocks.end(), [&](const Block& block) {
            const auto is_phi = [&](ValueId value) { return function[value].is(Opcode::Phi); };
            return !block.instructions.empty() &&
                   has(function[block.terminator()].opcode, Terminator) &&
                   std::is_partitioned(block.instructions.begin(), block.instructions.end(),
                                       is_phi);
        });
    }

    void read_version() {
        parser_.advance();
        const Token number = parser_.expect(TokenKind::Integer, "a version number");
        const std::int64_t version = parse_integer(number.text, Type::I32).value_or(0);
        if (version < 1 || version > format_version) {
            parser_.fail(number, Code::InvalidIr,
                         fmt::format("this polyc reads IR text up to version {}", format_version));
        }
        parser_.set_version(static_cast<int>(version));
    }

    void read_declaration() {
        const Token first = parser_.peek();
        const Linkage linkage = parser_.accept("public")     ? Linkage::Public
                                : parser_.accept("external") ? Linkage::External
                                                             : Linkage::Private;
        if (parser_.accept("function")) {
            read_function(linkage, first);
        } else if (parser_.accept("global")) {
            parser_.line([&] { read_global(linkage); });
        } else if (parser_.accept("text")) {
            parser_.line([&] { read_text(linkage); });
        } else {
            parser_.line([&] { parser_.fail_expecting("'function', 'global' or 'text'"); });
            skip_to_declaration();
        }
    }

    void skip_to_declaration() {
        while (!parser_.is_done() && !at_declaration(parser_)) {
            parser_.line([&] {
                while (!parser_.at_line_end())
                    parser_.advance();
            });
        }
    }

    /// Reads the name of a new symbol.
    std::pair<const std::string, Declared>& declare(Linkage linkage) {
        const Token token = parser_.expect(TokenKind::Symbol, "a name such as '@x'");
        const Position position = parser_.position_of(token);
        const auto [entry, is_new] = symbols_.insert({symbol_name(token.text), {position, {}}});
        if (!is_new) {
            diagnostics_.error(position, Code::DuplicateSymbol, "{} is declared twice",
                               quote(token));
            diagnostics_.note(entry->second.position, "first declared here");
        }
        if (entry->first == main_name && linkage == Linkage::Private)
            diagnostics_.error(position, Code::InvalidMain, "{} must be public", quote(token));
        return *entry;
    }

    void read_text(Linkage linkage) {
        auto& [name, declared] = declare(linkage);
        parser_.expect("=");
        std::string bytes = unquote(parser_.expect(TokenKind::String, "a string").text);
        const GlobalId global =
            module_.add_global(name, linkage, Type::I8, std::ssize(bytes) + 1, declared.position);
        module_[global].text = std::move(bytes);
        declared.address = global;
    }

    void read_global(Linkage linkage) {
        const auto [element, count] = parser_.storage();
        auto& [name, declared] = declare(linkage);
        const GlobalId global =
            module_.add_global(name, linkage, element, count, declared.position);
        declared.address = global;
        std::vector<Datum>& initial = module_[global].initial;
        for (bool more = parser_.accept("="); more; more = parser_.accept(",")) {
            const Use use{parser_.peek(), {}, initial.size(), element};
            Literal literal{Type::Ptr, 0};
            if (parser_.at(TokenKind::Symbol))
                initial_uses_.push_back({parser_.advance(), global, use.index});
            else
                literal = parser_.literal(element);
            check_type(parser_, use, literal.type);
            initial.emplace_back(literal.bits);
        }
    }

    void read_function(Linkage linkage, const Token& first) {
        std::optional<FunctionReader> reader;
        FunctionId function;
        bool is_header_whole = false;
        parser_.line([&] {
            const Type result = parser_.type();
            auto& [name, declared] = declare(linkage);
            function = module_.add_function(name, linkage, result, declared.position);
            declared.address = function;
            reader.emplace(parser_, module_, module_[function]).read_parameters();
            if (linkage != Linkage::External)
                parser_.expect("{");
            is_header_whole = true;
        });
        if (!reader || !is_header_whole)
            skip_to_declaration();
        else if (linkage != Linkage::External)
            operand_uses_.emplace_back(function, reader->read_body(first));
    }

    Datum look_up(const Token& name) {
        if (const auto entry = symbols_.find(symbol_name(name.text)); entry != symbols_.end())
            return entry->second.address;
        diagnostics_.error(parser_.position_of(name), Code::UndefinedSymbol, "{} is not declared",
                           quote(name));
        return {};
    }

    void resolve_symbols() {
        for (const InitialUse& use : initial_uses_)
            module_[use.user].initial[use.index] = look_up(use.name);
        for (const auto& [id, uses] : operand_uses_) {
            Function& function = module_[id];
            for (const Use& use : uses) {
                const Datum symbol = look_up(use.name);
                ValueId address;
                if (const auto* global = std::get_if<GlobalId>(&symbol))
                    address = function.address_of(*global);
                else if (const auto* callee = std::get_if<FunctionId>(&symbol))
                    address = function.address_of(*callee);
                check_type(parser_, use, Type::Ptr);
                function[use.user].operands[use.index] = address;
            }
        }
    }

    void check_calls() {
        for (const auto& [id, uses] : operand_uses_) {
            const Function& caller = module_[id];
            for (const Use& use : uses) {
                const Instruction& call = caller[use.user];
                const FunctionId callee = use.is_callee ? caller.direct_callee(call) : FunctionId();
                if (!callee)
                    continue;
                const std::string fault =
                    mismatch(module_[callee].name, signature_of(module_[callee]),
                             signature_of(caller, call));
                if (!fault.empty())
                    diagnostics_.error(parser_.position_of(use.name), Code::TypeMismatch, "{}",
                                       fault);
            }
        }
    }

    Parser parser_;
    Diagnostics& diagnostics_;
    std::size_t errors_before_;
    Module module_;
    std::unordered_map<std::string, Declared> symbols_;
    std::vector<InitialUse> initial_uses_;
    std::vector<std::pair<FunctionId, std::vector<Use>>> operand_uses_;
};

} // namespace

std::optional<Module> read(const SourceFile& file, Diagnostics& diagnostics) {
    return ModuleReader(file, diagnostics).read();
}

} // namespace polyc::ir
