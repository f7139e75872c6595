// Uses librts as a foreign compiler's program would. The first argument names a case, and the
// script `check` holds what each must print.
#include <cstddef>
#include <cstdint>
#include <initializer_list>

extern "C" {
void printi(int), printd(double), prints(const char*), println(), printsp(int);
int readi(), argc(), atoi(const char*), sys_close(int), sys_write(int, const char*, int);
double readd();
const char* argv(int);
const char* envp(int);
char* polyc_malloc(int);
void polyc_free(char*), polyc_print_i64(std::int64_t), polyc_print_fixed(double);
int polyc_equal_text(const char*, const char*);
std::int64_t polyc_f64_to_i64(double), polyc_mulhigh_i64(std::int64_t, std::int64_t);
double polyc_i64_to_f64(std::int64_t);
extern int error_number asm("errno");

// If the library called these, which a program is free to define, nothing would print.
int own_strlen() asm("strlen");
int own_strlen() {
    return 0;
}
void own_memcpy() asm("memcpy");
void own_memcpy() {}
}

namespace {

volatile int zero = 0;

std::uint64_t next_random() {
    static std::uint64_t state = 1;
    state = state * 6364136223846793005 + 1442695040888963407;
    return state ^ state >> 29;
}

void expect(bool holds, const char* what) {
    if (!holds)
        prints(what);
}

bool is_reachable(const void* address) {
    return sizeof address == 4 || reinterpret_cast<std::uintptr_t>(address) < 1U << 31;
}

void numbers() {
    printi(readi());
    printsp(1);
    printd(readd());
    printsp(1);
    polyc_print_fixed(readd());
    printsp(1);
    printi(readi());
    println();
}

void arguments() {
    const char local = 0;
    expect(is_reachable(&local) && is_reachable(argv(0)) && is_reachable(envp(0)), "high ");
    expect(argv(argc()) == nullptr && argv(-1) == nullptr && envp(1) == nullptr, "endless ");
    printi(argc() + atoi(argv(2)));
    prints(envp(0));
}

void files() {
    prints("a");
    sys_write(1, "b", 1);
    printi(sys_close(99));
    printi(error_number);
}

/// Blocks of all sizes keep their contents, and once freed they join into one.
void heap() {
    constexpr int count = 500;
    static char* blocks[count];
    static int sizes[count];
    for (int round = 0; round < 20000; ++round) {
        const int index = static_cast<int>(next_random() % count);
        for (int offset = 0; offset < sizes[index]; offset += 7)
            expect(blocks[index][offset] == static_cast<char>(index), "overwritten ");
        polyc_free(blocks[index]);
        sizes[index] = static_cast<int>(next_random() % (1 << round % 17));
        blocks[index] = polyc_malloc(sizes[index]);
        expect(is_reachable(blocks[index]), "high ");
        expect(reinterpret_cast<std::uintptr_t>(blocks[index]) % 16 == 0, "unaligned ");
        for (int offset = 0; offset < sizes[index]; offset += 7)
            blocks[index][offset] = static_cast<char>(index);
    }
    for (char* block : blocks)
        polyc_free(block);
    for (int mebibytes = 1; mebibytes <= 600; ++mebibytes) {
        char* block = polyc_malloc(mebibytes << 20);
        expect(block != nullptr, "leaked ");
        polyc_free(block);
    }
    expect(polyc_malloc(INT32_MAX) == nullptr || polyc_malloc(INT32_MAX) == nullptr, "boundless ");
}

void wide_arithmetic() {
    for (int round = 0; round < 100000; ++round) {
        const std::int64_t a = static_cast<std::int64_t>(next_random()) >> next_random() % 63;
        const std::int64_t b = static_cast<std::int64_t>(next_random()) >> next_random() % 64 | 1;
        const std::int64_t rest = a % (b + zero);
        expect(a / b * b + rest == a && (rest == 0 || (rest < 0) == (a < 0)), "quotient ");
        expect((rest < 0 ? -rest : rest) < (b < 0 ? -b : b), "remainder ");
#ifdef __i386__
        const int shift = 1 + round % 62;
        expect(polyc_mulhigh_i64(a, 1LL << shift) == a >> (64 - shift), "mulhigh ");
        expect(polyc_mulhigh_i64(a, b) == polyc_mulhigh_i64(-b, -a), "mulhigh sign ");
        const volatile auto nearest = static_cast<double>(a);
        expect(polyc_i64_to_f64(a) == nearest, "conversion ");
#endif
    }
    for (const double real : {-2.9, 1e30, -1e30, __builtin_nan("")}) {
        polyc_print_i64(polyc_f64_to_i64(real));
        printsp(1);
    }
}

int descend(int mebibytes) {
    volatile char frame[(1 << 20) - 64];
    frame[zero] = 1;
    return mebibytes == 0 ? 0 : descend(mebibytes - 1) + frame[zero];
}

/// Under a limit on memory, the heap gets all that the stack did not, and the guard still works.
void heap_then_overflow() {
    int mebibytes = 0;
    while (polyc_malloc((1 << 20) - 64) != nullptr)
        ++mebibytes;
    expect(mebibytes > 180, "small heap ");
    printi(descend(300));
}

/// The back end's own way to overflow: one access, further down than any stack reaches.
void far_probe() {
    const volatile char local = 0;
    printi(*reinterpret_cast<const volatile char*>(reinterpret_cast<std::uintptr_t>(&local) -
                                                   (257 << 20)));
}

void free_twice() {
    char* block = polyc_malloc(1);
    polyc_free(block);
    polyc_free(block);
}

struct Case {
    const char* name;
    void (*run)();
};

constexpr Case cases[] = {
    {"numbers", numbers},
    {"arguments", arguments},
    {"files", files},
    {"heap", heap},
    {"wide", wide_arithmetic},
    {"deep", [] { printi(descend(255)); }},
    {"overflow", [] { printi(descend(300)); }},
    {"shallow", [] { printi(descend(60)); }},
    {"heap-then-overflow", heap_then_overflow},
    {"far-probe", far_probe},
    {"divide", [] { printi(argc() / zero); }},
    {"divide-wide", [] { polyc_print_i64((INT64_MIN + zero) / (zero - 1)); }},
    {"ud2", [] { __builtin_trap(); }},
    {"negative", [] { polyc_malloc(-1); }},
    {"wild", [] { prints(argv(9)); }},
    {"free-twice", free_twice},
};

} // namespace

extern "C" int _main() {
    prints(">");
    for (const Case& entry : cases) {
        if (polyc_equal_text(entry.name, argv(1)) != 0)
            entry.run();
    }
    return 7;
}
