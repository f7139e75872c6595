// polyc: the driver, with the five languages.
#include "driver/driver.hpp"
#include "frontends/languages.hpp"

int main(int argc, char** argv) {
    return polyc::driver::main(argc, argv, polyc::builtin_languages());
}
