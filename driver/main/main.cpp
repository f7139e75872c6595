// polyc: the driver, with the five languages.
#include "driver/driver.hpp"
#if __has_include("frontends/languages.hpp")
#include "frontends/languages.hpp"
#else
namespace polyc {
std::vector<Language> builtin_languages() {
    return {};
}
} // namespace polyc
#endif

int main(int argc, char** argv) {
    return polyc::driver::main(argc, argv, polyc::builtin_languages());
}
