#include "tools/suites/reproduction.hpp"

#include "support/wording.hpp"
#include "support/words.hpp"
#include "tools/suites/assembly.hpp"
#include "tools/suites/command_template.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace polyc::suites {
namespace {

using Words = std::vector<std::string>;

std::string word(const std::string& text) {
    return quote_words(Words{text});
}

/// Builds a chain of commands that are joined by `&&`.
class Script {
public:
    Script(const TestCase& test, const Sample& sample, const Attempt& attempt,
           const TestedCompiler& compiler)
        : test_(test), sample_(sample), attempt_(attempt), compiler_(compiler),
          changes_folder_(!compiler.folder.empty() ||
                          compiler.command.find("cd ") != std::string::npos) {}

    std::string write(const std::string& polyc_name) {
        const std::string product = compile();
        if (attempt_.product_name.empty())
            return text_;
        if (compiler_.produces == Product::VmCode)
            run_on_vm(product, polyc_name);
        else
            run_natively(product);
        return text_;
    }

private:
    void add(const std::string& command) { text_ += (text_.empty() ? "" : " && ") + command; }

    /// A path that also holds in the folder where the compiler runs.
    std::string anchored(const std::string& path) const {
        return changes_folder_ ? std::filesystem::absolute(path).lexically_normal().string()
                               : as_operand(path);
    }

    /// Returns the product's path.
    std::string compile() {
        std::string source = test_.path;
        std::string product(output_name(compiler_.produces));
        if (attempt_.delivery == Delivery::BesideSource) {
            // The compiler must not write into the suite.
            const std::string folder = "polyc-failure/";
            source = folder + std::string(file_name_of(test_.path));
            product = folder + attempt_.product_name;
            add(fmt::format("mkdir -p {0} && cp -f {1} {0}", folder, word(as_operand(test_.path))));
        }
        const std::string source_word = word(anchored(source));
        std::string command =
            fill_in(compiler_.command, {source_word, source_word, word(anchored("./" + product))});
        // What follows must apply to the whole command, and must not end up in a comment.
        if (command.find_first_of(";&|#\n") != std::string::npos)
            command = "sh -c " + word(command);
        if (!compiler_.folder.empty())
            command = fmt::format("(cd {} && {})", word(as_operand(compiler_.folder)), command);
        if (!marks_in(compiler_.command).source)
            command += " < " + word(source);
        if (attempt_.delivery == Delivery::StandardOutput)
            command += " > " + product;
        add(command);
        return product;
    }

    void run_on_vm(const std::string& product, const std::string& polyc_name) {
        Words words = {polyc_name, "run"};
        if (extension_of(product) != ".vm")
            words.insert(words.end(), {"--lang", "vm"});
        if (compiler_.dialect == vm::Dialect::Vms)
            words.insert(words.end(), {"--dialect", "vms"});
        words.push_back(product);
        if (!sample_.arguments.empty())
            words.emplace_back("--");
        run(std::move(words));
    }

    void run_natively(std::string product) {
        if (compiler_.produces == Product::Assembly) {
            const std::string executable(output_name(Product::Executable));
            for (const Words& words : assembling_commands(
                     product, executable, attempt_.is_i386 ? Backend::X86 : Backend::X64,
                     compiler_.runtime_folders))
                add(quote_words(words));
            product = executable;
        } else if (attempt_.delivery == Delivery::StandardOutput) {
            add("chmod +x " + product);
        }
        run(attempt_.is_emulated ? Words{"qemu-i386", product} : Words{"./" + product});
    }

    void run(Words words) {
        words.insert(words.end(), sample_.arguments.begin(), sample_.arguments.end());
        add(quote_words(words) + " < " +
            word(test_.input_path.empty() ? "/dev/null" : test_.input_path));
    }

    const TestCase& test_;
    const Sample& sample_;
    const Attempt& attempt_;
    const TestedCompiler& compiler_;
    bool changes_folder_;
    std::string text_;
};

} // namespace

std::string reproduction(const TestCase& test, const Sample& sample, const Attempt& attempt,
                         const TestedCompiler& compiler, const std::string& polyc_name) {
    return Script(test, sample, attempt, compiler).write(polyc_name);
}

std::string on_one_line(const std::string& command) {
    if (visible(command) == command)
        return command;
    // Not every shell has $'...', but all have printf.
    std::string format;
    for (const unsigned char byte : command) {
        if (byte == '\n')
            format += "\\n";
        else if (byte < ' ' || byte >= 0x7F || byte == '\'')
            format += fmt::format("\\{:03o}", byte);
        else
            format.append(byte == '\\' || byte == '%' ? 2 : 1, static_cast<char>(byte));
    }
    return fmt::format("eval \"$(printf '{}')\"", format);
}

} // namespace polyc::suites
