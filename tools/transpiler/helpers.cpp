#include "tools/transpiler/helpers.hpp"

#include "frontends/languages.hpp"
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

#include <cctype>
#include <stdexcept>

namespace polyc::transpiler {
namespace {

constexpr std::string_view narrow_helpers = R"(
foreign int<> readb;

// Sets new cells to zero, since they hold anything at first.
auto clear = ([int] cells, int count) -> void {
  int i;
  while (i < count) { cells[i] = 0; i = i + 1; }
};
// Sets new cells to zero, since they hold anything at first.
auto clearReals = ([double] cells, int count) -> void {
  int i;
  while (i < count) { cells[i] = 0; i = i + 1; }
};
// Sets new cells to the empty string.
auto clearTexts = ([string] cells, int count) -> void {
  int i;
  while (i < count) { cells[i] = ""; i = i + 1; }
};

// This is false of a NaN, which is not above anything either.
auto atMost = (double a, double b) -> int { return a < b || a == b; };
// This is false of a NaN, which is not below anything either.
auto atLeast = (double a, double b) -> int { return a > b || a == b; };

// The integer part of a real, found bit by bit.
auto truncate = (double x) -> int {
  int whole;
  int bit = 1073741824;
  if (x < 0) return -@(-x);
  while (bit > 0) {
    if (x >= whole + bit) whole = whole + bit;
    bit = bit / 2;
  }
  return whole;
};
// The low 8 bits of an integer, with a sign.
auto lowByte = (int n) -> int { return (n % 256 + 384) % 256 - 128; };
// The integer part of a real, or the nearest that fits in 8 bits.
auto truncateToByte = (double x) -> int {
  if (x > 127) return 127;
  if (x < -128) return -128;
  return truncate(x);
};
// The next byte of the input, with a sign. At the end it is -1.
auto readByte = () -> int { return lowByte(readb()); };

// Division that wraps, where `/` refuses to divide the least integer by -1.
auto wideQuotient = (int a, int b) -> int { if (b == -1) return -a; return a / b; };
// A remainder, also of the least integer by -1.
auto wideModulo = (int a, int b) -> int { if (b == -1) return 0; return a % b; };

// Stops the program with a run-time error.
auto fail = () -> int {
  int zero;
  return 1 / zero;
};
// Whether a byte is white space.
auto isSpace = (int c) -> int { return c == 32 || c > 8 && c < 14; };
// Reads an integer, and fails at the end of the input. It counts down, so that the least one fits.
auto readInteger = () -> int {
  int c = readb();
  int sign = -1;
  int value;
  while (isSpace(c)) c = readb();
  if (c == 45) sign = 1;
  if (c == 43 || c == 45) c = readb();
  if (c < 48) return fail();
  while (c > -1 && ~isSpace(c)) {
    if (c < 48 || c > 57 || value < (c - 49 - 2147483647) / 10) return fail();
    value = value * 10 - (c - 48);
    c = readb();
  }
  return value / sign;
};
)";

constexpr std::string_view wide_helpers = R"(
int wrap(int x) { tome (x % 4294967296 + 6442450944) % 4294967296 - 2147483648; }
int fit(int x) {
    int zero;
    se (x < -2147483648 ou x > 2147483647) { tome x / zero; }
    tome x;
}
int quotient(int a, int b) {
    se (a == -2147483648 e b == -1) { b = 0; }
    tome wrap(a / b);
}
int modulo(int a, int b) {
    se (a == -2147483648 e b == -1) { b = 0; }
    tome a % b;
}
nada put(letra c) { escreve(c); }

nada print_real(real x) {
    real power = 1;
    real least = 1;
    int exponent;
    int digits;
    int digit;
    int place;
    int unit = 1000000;
    se (x != x) { escreve("nan"); tome; }
    se (x == 0) { escreve("0"); tome; }
    se (x < 0) { escreve("-"); x = -x; }
    se (x / 2 == x) { escreve("inf"); tome; }
    uai (place < 1022 e x < least) { least = least / 2; place = place + 1; }
    se (x < least) { x = x * 10000000000000000000000.0; exponent = -22; }
    uai (power * 10 <= x) { power = power * 10; exponent = exponent + 1; }
    uai (power > x) { power = power / 10; exponent = exponent - 1; }
    x = x / power;
    place = 0;
    uai (place < 7) {
        digit = x;
        digits = digits * 10 + digit;
        x = (x - digit) * 10;
        place = place + 1;
    }
    se (x >= 5) { digits = digits + 1; }
    se (digits >= 10 * unit) { digits = digits / 10; exponent = exponent + 1; }
    escreve(digits / unit);
    se (digits % unit != 0) { escreve("."); }
    uai (digits % unit != 0) {
        digits = digits % unit;
        unit = unit / 10;
        escreve(digits / unit);
    }
    se (exponent != 0) { escreve("E"); escreve(exponent); }
}
int mainha() {}
)";

struct Library {
    std::string_view language;
    std::string_view source;
};

constexpr auto libraries =
    std::to_array<Library>({{"mml", narrow_helpers}, {"cedilha", wide_helpers}});

/// Turns `lowByte` into `low_byte`.
std::string as_words(std::string_view name) {
    std::string words;
    for (const unsigned char letter : name)
        words.append(std::isupper(letter) != 0 ? "_" : "").push_back(std::tolower(letter));
    return words;
}

/// Copies functions from a library's tree into a draft. The copies have no place in the source.
class Importer {
public:
    Importer(Draft& into, const Draft& library, const SourceFile& file)
        : into_(into), library_(library), file_(file) {}

    SymbolId import(SymbolId original) {
        const Symbol& symbol = library_[original];
        const std::string name = as_words(symbol.name);
        if (symbol.kind != SymbolKind::Function) {
            if (!variables_.contains(original)) {
                variables_[original] = into_.add_variable(name, import(symbol.type));
                into_[variables_[original]].kind = symbol.kind;
            }
            return variables_[original];
        }
        if (const auto known = into_.helpers.find(name); known != into_.helpers.end())
            return known->second;
        return import_function(name, symbol);
    }

private:
    SymbolId import_function(const std::string& name, const Symbol& symbol) {
        const Function& original = library_[symbol.function];
        const FunctionId id =
            into_.add_function(name, import(library_.result_of(symbol.function)), {});
        const FunctionId caller = std::exchange(into_.function, id);
        const SymbolId copy = into_.helpers[name] = into_[id].symbol;
        for (const SymbolId parameter : original.parameters) {
            const SymbolId imported = import(parameter);
            into_[id].parameters.push_back(imported);
        }
        into_.update_type(id);
        if (original.body) {
            const StatementId body = import(original.body);
            into_[id].body = body;
        }
        if (const SourceRange comment = library_[symbol.declaration].comments) {
            const std::string_view line = file_.line(file_.line_of(comment.start));
            into_.explanations[id] = line.substr(line.find(' '));
        }
        into_.function = caller;
        into_.tree.declarations.insert(end_of_helpers(), into_.add(Define{id}));
        return copy;
    }

    Statements::iterator end_of_helpers() {
        return std::ranges::find_if(into_.tree.declarations, [&](StatementId declaration) {
            const SymbolId symbol = declared_by(into_, declaration);
            return !symbol || into_[symbol].position;
        });
    }

    TypeId import(TypeId type) {
        const Types& types = library_.types();
        if (types.is_pointer(type))
            return into_.types().pointer_to(import(types.target(type)));
        return types.is_function(type) ? error_type : type;
    }

    /// A copy first holds the ids of the library's nodes, which are then mapped to its own.
    ExpressionId import(ExpressionId id) {
        const Expression& original = library_[id];
        if (const std::string* bytes = library_.tree.literal_text(id))
            return into_.text(*bytes);
        if (const SymbolId symbol = library_.symbol_of(id))
            return into_.name(import(symbol));
        return into_.with_operands(into_.add(import(original.type), original.form),
                                   [&](ExpressionId operand) { return import(operand); });
    }

    StatementId import(StatementId id) {
        Statement::Form form = library_[id].form;
        if (auto* variable = std::get_if<Declare>(&form))
            variable->symbol = import(variable->symbol);
        const StatementId copy = into_.with_operands(
            into_.add(std::move(form)), [&](ExpressionId operand) { return import(operand); });
        return into_.with_children(copy, [&](StatementId child) { return import(child); });
    }

    Draft& into_;
    const Draft& library_;
    const SourceFile& file_;
    std::map<SymbolId, SymbolId> variables_;
};

SymbolId import_helper(Draft& draft, std::string_view name) {
    const std::vector<Language> languages = builtin_languages();
    for (const Library& source : libraries) {
        Sources sources;
        Diagnostics diagnostics(0, WarningPolicy::Ignore);
        const SourceFile& file = sources.add("helpers", std::string(source.source));
        const Language& language = *std::ranges::find(languages, source.language, &Language::name);
        const TranslationOptions options = {.last_stage = Stage::Checked,
                                            .keeps_checked_tree = true};
        Draft library(*language.translate(file, options, diagnostics).checked, draft.target);
        normalise(library);
        name_functions(library);
        for (const FunctionId id : library.functions()) {
            if (as_words(library[id].name) == name)
                return Importer(draft, library, file).import(library[id].symbol);
        }
    }
    throw std::logic_error("there is no such helper");
}

} // namespace

ExpressionId call_helper(Draft& draft, std::string_view name, const Expressions& arguments) {
    if (!draft.helpers.contains(name)) {
        const SourceRange here = std::exchange(draft.here, {});
        import_helper(draft, name);
        draft.here = here;
    }
    return draft.call(draft.helpers.find(name)->second, arguments);
}

} // namespace polyc::transpiler
