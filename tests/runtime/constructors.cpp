// A program with a constructor and a destructor of every kind. The script `check` holds the order
// in which they must print. The first argument names a case.
#include <cstdint>

extern "C" {
void printi(int), prints(const char*), polyc_exit(int), polyc_malloc(int);
const char* argv(int);
int polyc_equal_text(const char*, const char*);
}

namespace {

bool is_case(const char* name) {
    return polyc_equal_text(argv(1), name) != 0;
}

/// Linkers differ in how they order the old sections against the new, so each has its own cases.
[[gnu::noinline]] void say(bool is_old, const char* word) {
    alignas(16) volatile char aligned = 0;
    const volatile auto address = reinterpret_cast<std::uintptr_t>(&aligned);
    if (address % 16 != 0)
        prints("misaligned ");
    if (is_old == is_case("old"))
        prints(word);
}

void preinit(int count, char** arguments, char** /*environment*/) {
    prints(arguments[1] == argv(1) ? "preinit " : "no arguments ");
    printi(count);
    prints(" ");
}

[[gnu::constructor]] void construct_late() {
    say(false, "late ");
}
[[gnu::constructor(200)]] void construct_early() {
    say(false, "early ");
}
[[gnu::destructor(200)]] void destruct_early() {
    say(false, "early ");
}
[[gnu::destructor]] void destruct_late() {
    say(false, "late ");
    if (is_case("exit-twice"))
        polyc_exit(5);
}

void first() {
    say(true, "first ");
}
void second() {
    say(true, "second ");
}

using Function = void (*)();
[[gnu::used, gnu::section(".preinit_array")]] auto* preinit_entry = preinit;
[[gnu::used, gnu::section(".ctors"), gnu::aligned(sizeof(Function))]] Function ctors[] = {second,
                                                                                          first};
[[gnu::used, gnu::section(".dtors"), gnu::aligned(sizeof(Function))]] Function dtors[] = {second,
                                                                                          first};

} // namespace

extern "C" int _main() {
    prints("main ");
    if (is_case("exit") || is_case("exit-twice"))
        polyc_exit(4);
    if (is_case("fail"))
        polyc_malloc(-1);
    return 7;
}
