// The routines for printing, reading, text and files. ir/routine.hpp says what each one does.
#include "runtime/native/kernel.hpp"
#include "runtime/native/process.hpp"
#include "runtime/native/symbols.hpp"
#include "runtime/text/characters.hpp"

#include <algorithm>

namespace polyc::native {

extern "C" {

int polyc_errno = 0;

// clang-format off
void polyc_print_i32(std::int32_t value) { console().print_integer(value); }
void polyc_print_i64(std::int64_t value) { console().print_integer(value); }
void polyc_print_scientific(double value) { console().print_scientific(value); }
void polyc_print_fixed(double value) { console().print_fixed(value); }
void polyc_print_byte(int byte) { console().print_byte(byte); }
void polyc_print_text(const char* text) { console().print_text(text); }
void polyc_print_newline() { console().print_byte('\n'); }
void polyc_print_space() { console().print_byte(' '); }

std::int32_t polyc_read_i32() { return console().read_i32(); }
std::int32_t polyc_read_i32_or_least() { return console().read_i32(INT32_MIN); }
std::int64_t polyc_read_i64() { return console().read_i64(); }
double polyc_read_f64() { return console().read_f64(); }
double polyc_read_f64_or_zero() { return console().read_f64(0.0); }
int polyc_read_bool() { return console().read_bool() ? 1 : 0; }
int polyc_read_byte() { return console().read_byte(); }

std::int32_t polyc_parse_i32(const char* numeral) { return text::parse_i32(numeral); }
double polyc_parse_f64(const char* numeral) { return text::parse_f64(numeral); }
// clang-format on

void polyc_read_word(char* buffer, int capacity) {
    console().read_word(buffer, std::max(capacity, 0));
}

char* polyc_read_line(char* buffer, int size) {
    return console().read_line(buffer, size) ? buffer : nullptr;
}

void polyc_copy_text(char* buffer, int capacity, const char* source) {
    text::copy_text(buffer, std::max(capacity, 0), source);
}

void polyc_copy_characters(char* buffer, int capacity, const char* source) {
    const std::string_view kept = text::first_characters(source, std::max(capacity, 0));
    text::copy_text(buffer, kept.size(), kept);
}

void polyc_read_characters(char* buffer, int capacity) {
    console().read_characters(buffer, std::max(capacity, 0));
}

int polyc_count_characters(const char* source) {
    return static_cast<int>(text::count_characters(source));
}

void polyc_format_i32(char* buffer, std::int32_t value) {
    text::copy_text(buffer, SIZE_MAX, text::format_integer(value).view());
}

void polyc_format_f64(char* buffer, double value, int digits) {
    text::copy_text(buffer, SIZE_MAX, text::format_scientific(value, digits).view());
}

int polyc_equal_text(const char* left, const char* right) {
    for (; *left == *right; ++left, ++right) {
        if (*left == '\0')
            return 1;
    }
    return 0;
}

static int result_or_errno(long result) {
    if (!is_error(result))
        return static_cast<int>(result);
    polyc_errno = static_cast<int>(-result);
    return -1;
}

int polyc_sys_read(int descriptor, char* buffer, int size) {
    if (size < 0)
        return result_or_errno(-EINVAL);
    console().flush();
    if (const std::size_t taken = descriptor == 0 ? console().take_buffered(buffer, size) : 0)
        return static_cast<int>(taken);
    return result_or_errno(system_call(SYS_read, descriptor, buffer, size));
}

int polyc_sys_write(int descriptor, const char* bytes, int size) {
    if (size < 0)
        return result_or_errno(-EINVAL);
    console().flush();
    return result_or_errno(system_call(SYS_write, descriptor, bytes, size));
}

int polyc_sys_open(const char* path, int flags, int mode) {
    return result_or_errno(system_call(SYS_open, path, flags, mode));
}

int polyc_sys_close(int descriptor) {
    console().flush();
    return result_or_errno(system_call(SYS_close, descriptor));
}

// The functions of the course's library that are more than one routine. They are for objects that
// were compiled apart; ir/library.cpp gives a whole program the same ones, written in IR.

void polyc_printsp(int count) {
    for (; count > 0; --count)
        polyc_print_space();
}

void polyc_fprints(int descriptor, const char* source) {
    polyc_sys_write(descriptor, source, static_cast<int>(strlen(source)));
}

int polyc_freadb(int descriptor) {
    char byte = 0;
    return polyc_sys_read(descriptor, &byte, 1) == 1 ? byte & 0xFF : -1;
}

char* polyc_itoa(std::int32_t value) {
    static char numeral[sizeof "-2147483648"];
    polyc_format_i32(numeral, value);
    return numeral;
}

char* polyc_dtoa(double value, int digits, char* buffer) {
    polyc_format_f64(buffer, value, digits);
    return buffer;
}

} // extern "C"

POLYC_WEAK_ALIAS(errno, polyc_errno);
POLYC_WEAK_ALIAS(printi, polyc_print_i32);
POLYC_WEAK_ALIAS(printd, polyc_print_scientific);
POLYC_WEAK_ALIAS(prints, polyc_print_text);
POLYC_WEAK_ALIAS(println, polyc_print_newline);
POLYC_WEAK_ALIAS(printsp, polyc_printsp);
POLYC_WEAK_ALIAS(fprints, polyc_fprints);
POLYC_WEAK_ALIAS(readi, polyc_read_i32_or_least);
POLYC_WEAK_ALIAS(readd, polyc_read_f64_or_zero);
POLYC_WEAK_ALIAS(readb, polyc_read_byte);
POLYC_WEAK_ALIAS(freadb, polyc_freadb);
POLYC_WEAK_ALIAS(readln, polyc_read_line);
POLYC_WEAK_ALIAS(atoi, polyc_parse_i32);
POLYC_WEAK_ALIAS(atod, polyc_parse_f64);
POLYC_WEAK_ALIAS(atof, polyc_parse_f64);
POLYC_WEAK_ALIAS(itoa, polyc_itoa);
POLYC_WEAK_ALIAS(dtoa, polyc_dtoa);
POLYC_WEAK_ALIAS(ftoa, polyc_dtoa);
POLYC_WEAK_ALIAS(sys_read, polyc_sys_read);
POLYC_WEAK_ALIAS(sys_write, polyc_sys_write);
POLYC_WEAK_ALIAS(sys_open, polyc_sys_open);
POLYC_WEAK_ALIAS(sys_close, polyc_sys_close);

} // namespace polyc::native
