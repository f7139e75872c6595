// What the tools rely on in the checked tree.
#include "frontends/checked/tree.hpp"
#include "frontends/languages.hpp"

#include <catch2/catch.hpp>

#include <algorithm>

namespace polyc::checked {
namespace {

class CheckedFile {
public:
    CheckedFile(std::string_view language, std::string text)
        : file_(sources_.add("test", std::move(text))) {
        const std::vector<Language> languages = builtin_languages();
        tree = std::ranges::find(languages, language, &Language::name)
                   ->translate(file_, {.keeps_checked_tree = true}, diagnostics)
                   .checked;
        REQUIRE(tree != nullptr);
    }

    std::string_view text(SourceRange range) const {
        return range ? file_.text().substr(file_.offset_of(range.start),
                                           range.end.offset - range.start.offset)
                     : "";
    }
    const Symbol& symbol(std::string_view name) const {
        const auto found = std::ranges::find(tree->symbols, name, &Symbol::name);
        REQUIRE(found != tree->symbols.end());
        return *found;
    }
    std::vector<Access> accesses(std::string_view name) const {
        std::vector<Access> found;
        for (const ExpressionId use : symbol(name).uses)
            found.push_back((*tree)[use].as<Name>()->access);
        return found;
    }
    template <class Form>
    std::vector<std::string_view> texts_of() const {
        std::vector<std::string_view> found;
        for (const Expression& expression : tree->expressions) {
            if (expression.is<Form>())
                found.push_back(text(expression.range));
        }
        return found;
    }

    Diagnostics diagnostics;
    std::shared_ptr<const Tree> tree;

private:
    Sources sources_;
    const SourceFile& file_;
};

using Texts = std::vector<std::string_view>;

TEST_CASE("every conversion is a node, with the range of its operand", "[checked]") {
    const CheckedFile mml("mml", "begin int i = 1; double d = (i + 2) * 0.5; d = i; end");
    CHECK(mml.texts_of<Convert>() == Texts{"(i + 2)", "i"});
    const CheckedFile cedilha("cedilha", "int mainha() { letra c = 65; tome c + 1; }");
    CHECK(cedilha.texts_of<Convert>() == Texts{"65", "c"});
}

TEST_CASE("a symbol knows its kind, type, scope and uses", "[checked]") {
    const CheckedFile file("grace", "def fill(v[]: int) { v[0] = 1; }\n"
                                    "def main(): int { var a[3], n: int; read n; n += 1; fill(a);\n"
                                    "return a[n]; }");
    using enum Access;
    CHECK(file.accesses("n") == std::vector{Write, Update, Read});
    CHECK(file.accesses("a") == std::vector{Share, Read});
    CHECK(file.symbol("v").kind == SymbolKind::Parameter);
    CHECK(file.tree->spell(file.symbol("a").type) == "[3]: int");
    CHECK(file.text((*file.tree)[file.symbol("v").scope].range).starts_with("def fill"));
    CHECK(file.symbol("fill").scope == file_scope);
}

TEST_CASE("a definition takes over the symbol of its prototype", "[checked]") {
    const CheckedFile file("gr8", "small function f\n"
                                  "define small function f as\n  return 1\n\n"
                                  "define small function covfefe as\n  return do f\n");
    const Symbol& function = file.symbol("f");
    REQUIRE(function.other_declarations.size() == 1);
    CHECK(function.other_declarations.front() < function.position);
    CHECK(file.text((*file.tree)[function.declaration].range) ==
          "define small function f as\n  return 1");
}

TEST_CASE("comments hang on the statement that they describe", "[checked]") {
    const CheckedFile file("mml",
                           "// One.\n/* Two. */\nint a;\nint b; // Three.\nint c;\nbegin end");
    const auto comments = [&](std::string_view name) {
        return file.text((*file.tree)[file.symbol(name).declaration].comments);
    };
    CHECK(comments("a") == "// One.\n/* Two. */");
    CHECK(comments("b") == "// Three.");
    CHECK(comments("c").empty());
}

TEST_CASE("a file with errors still has a tree", "[checked]") {
    const CheckedFile file("lpis", "VAR a; BEGINNING a = * ) ;\nWRITE a + b; END");
    CHECK(file.diagnostics.error_count() == 2);
    CHECK(file.texts_of<Invalid>() == Texts{"b"});
    CHECK(file.symbol("a").uses.size() == 1);
    CHECK(std::ranges::any_of(file.tree->statements, &Statement::is<Invalid>));
}

} // namespace
} // namespace polyc::checked
