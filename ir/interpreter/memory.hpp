// The memory of an interpreted program: separate objects, and pointers that know their object.
//
// A program sees only a pointer's four-byte address. Beside it travels the object that it was made
// from, so that an index that strays into a neighbour, or an address in use again, is still caught.
#pragma once

#include "ir/function.hpp"
#include "runtime/text/limits.hpp"

#include <cstdlib>
#include <functional>
#include <memory>
#include <string_view>

namespace polyc::ir::interpreter {

using ObjectId = Id<struct ObjectTag>;
using OriginId = Id<struct OriginTag>;

// Two objects have no bytes. Null points to the first, and an address that lies in no object points
// to the second.
inline constexpr ObjectId null_object{0};
inline constexpr ObjectId wild_object{1};

struct Value {
    /// An integer, the bits of a real, or an address. An address keeps all 64 bits here, so that a
    /// huge index cannot wrap round into its object again.
    std::int64_t bits = 0;
    ObjectId object = null_object; ///< The object that a pointer was made from.
    std::uint32_t life = 0;        ///< The pointer dangles unless this equals its object's `life`.

    std::uint32_t address() const { return static_cast<std::uint32_t>(bits); }
    bool operator==(const Value&) const = default;
};

enum class Storage : std::uint8_t { Nowhere, Function, Literal, Global, Stack, Heap };

/// A place in the program that makes objects, such as a declaration. Messages describe an object
/// by its origin.
struct Origin {
    Storage storage = Storage::Nowhere;
    Type element = Type::I8;
    std::string_view name = {};
    Position position = {};
    FunctionId function = {}; ///< The function itself, or the one whose frame has the object.
};

enum class Access : std::uint8_t { Read, Write, Call, Free };

/// Thrown when a pointer does not allow what is asked of it.
struct BadAccess {
    Access access;
    Value pointer;
    std::int64_t size = 0;
};

class Memory {
public:
    struct Release {
        void operator()(char* bytes) const { std::free(bytes); }
    };
    struct Object {
        std::uint32_t life = 0; ///< This goes up each time the object dies.
        std::uint32_t address = 0;
        std::uint32_t size = 0;
        OriginId origin = {};
        bool is_alive = false;
        bool is_constant = false;
        bool starts_written = false;
        /// The object's bytes. Unless it starts written, they are followed by a flag for each byte,
        /// which is 1 once that byte has been written.
        std::unique_ptr<char, Release> bytes = nullptr;
        /// For each four bytes, the last pointer that was stored there. This grows only as far as
        /// pointers are stored.
        std::vector<Value> pointers = {};

        /// The size of `bytes`, which is never 0.
        std::int64_t host_size() const { return (starts_written ? 1 : 2) * std::int64_t{size} + 1; }
    };

    /// Called for a read of bytes that were never written, which then gives zeros.
    std::function<void(Value pointer)> on_unwritten;

    explicit Memory(text::MemoryBudget& budget);

    // Making objects. Each gives a pointer to the first byte.
    OriginId add_origin(const Origin& origin) { return origins_.add({origin, {}}); }
    /// Makes an object that lasts as long as the program, and starts as zeros or as `text`.
    Value add_static(const Origin& origin, std::int64_t size, std::string_view text = {});
    /// Makes an object on the stack. Gives nothing if the stack is full.
    std::optional<Value> push(OriginId origin, std::int64_t count);
    std::size_t stack_height() const { return stack_.size(); }
    void pop_to(std::size_t height);
    /// Makes an object on the heap. Gives null if there is no room.
    Value allocate(OriginId origin, std::int64_t size);
    void free(Value pointer);

    // Checked access.
    Value load(Type type, Value pointer);
    void store(Type type, Value pointer, Value value);
    std::string_view read(Value pointer, std::int64_t size);
    /// Reads up to a NUL, which must be in the object too.
    std::string_view read_text(Value pointer);
    /// Gives bytes for the caller to overwrite. They count as written from now on.
    char* write(Value pointer, std::int64_t size);
    FunctionId callee(Value pointer) const;
    /// As `load`, for a valid pointer, but gives nothing if the bytes were never written.
    std::optional<Value> peek(Type type, Value pointer) const;
    /// How many bytes lie from `pointer` to the end of its object.
    std::int64_t room(Value pointer) const;

    const Object& object_of(Value pointer) const { return objects_[pointer.object]; }
    const Origin& origin_of(Value pointer) const {
        return origins_[object_of(pointer).origin].origin;
    }

private:
    /// A dead object is used again only by its own origin, so a dangling pointer keeps its name.
    struct Pool {
        Origin origin;
        std::vector<ObjectId> dead;
    };

    Value create(OriginId origin, std::uint32_t address, std::int64_t size);
    void release_bytes(Object& object);
    void make_room_for_pointer(Object& object, std::size_t index);
    void destroy(ObjectId id);
    std::uint32_t offset_of(Access access, Value pointer, std::int64_t size) const;
    Value recover_pointer(const Object& holder, std::uint32_t offset, std::uint32_t address) const;

    text::MemoryBudget& budget_;
    IdVector<OriginId, Pool> origins_;
    IdVector<ObjectId, Object> objects_;
    std::vector<ObjectId> stack_;
    /// Freed addresses, by the logarithm of their block's size.
    std::array<std::vector<std::uint32_t>, 33> free_blocks_;
    std::int64_t static_top_;
    std::int64_t stack_top_;
    std::int64_t heap_top_;
};

} // namespace polyc::ir::interpreter
