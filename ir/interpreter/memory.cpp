#include "ir/interpreter/memory.hpp"

#include <cstring>

namespace polyc::ir::interpreter {
namespace {

// The addresses that a program sees. Nothing of the host's lies at them.
constexpr std::int64_t static_base = 0x0001'0000;
constexpr std::int64_t stack_base = 0x6000'0000;
constexpr std::int64_t heap_base = stack_base + stack_bytes;
constexpr std::int64_t heap_limit = 0xF000'0000;

/// A dead object of up to this size keeps its bytes for its next life.
constexpr std::uint32_t most_bytes_kept = 4096;

/// Every object takes some room, so that no two have the same address.
std::int64_t padded(std::int64_t size) {
    return std::max<std::int64_t>(8, (size + 7) & ~7);
}

/// The heap is charged for an object's record too, so that a leak ends in null before the host's
/// memory ends.
std::size_t size_class(std::uint64_t size) {
    return std::bit_width(size + 127);
}

template <class Number>
Number number_at(const char* bytes) {
    Number number;
    std::memcpy(&number, bytes, sizeof number);
    return number;
}

/// The sign-extended integer of 1, 4 or 8 bytes. The host is little-endian, as the targets are.
std::int64_t bits_at(const char* bytes, int size) {
    return size == 4   ? number_at<std::int32_t>(bytes)
           : size == 8 ? number_at<std::int64_t>(bytes)
                       : number_at<std::int8_t>(bytes);
}

void put_bits(char* bytes, int size, std::int64_t bits) {
    if (size == 4)
        std::memcpy(bytes, &bits, 4);
    else if (size == 8)
        std::memcpy(bytes, &bits, 8);
    else
        *bytes = static_cast<char>(bits);
}

std::int64_t bytes_in(const std::vector<Value>& values) {
    return static_cast<std::int64_t>(values.capacity() * sizeof(Value));
}

/// What an object costs besides its bytes: its record, and the overhead of the host's allocator.
constexpr std::int64_t record_bytes = sizeof(Memory::Object) + 32;

constexpr std::int64_t all_written = 0x0101'0101'0101'0101;

bool is_written(const Memory::Object& object, std::uint32_t offset, int size) {
    return object.starts_written || bits_at(object.bytes.get() + object.size + offset, size) ==
                                        all_written >> (64 - 8 * size);
}

} // namespace

Memory::Memory(text::MemoryBudget& budget)
    : budget_(budget), static_top_(static_base), stack_top_(stack_base), heap_top_(heap_base) {
    const OriginId nowhere = add_origin({});
    objects_.add({.origin = nowhere, .is_alive = true, .starts_written = true}); // null_object
    objects_.add({.origin = nowhere, .is_alive = true, .starts_written = true}); // wild_object
}

Value Memory::create(OriginId origin, std::uint32_t address, std::int64_t size) {
    Pool& pool = origins_[origin];
    if (pool.dead.empty()) {
        budget_.take(record_bytes);
        pool.dead.push_back(objects_.add({}));
    }
    const ObjectId id = pool.dead.back();
    Object& object = objects_[id];
    if (object.bytes && object.size == size) {
        std::memset(object.bytes.get(), 0, object.host_size());
    } else {
        release_bytes(object);
        object.starts_written = pool.origin.storage < Storage::Stack;
        object.size = size;
        budget_.require(object.host_size());
        // Unlike `new`, this does not touch the pages of a large array.
        object.bytes.reset(static_cast<char*>(std::calloc(object.host_size(), 1)));
        if (!object.bytes)
            throw std::bad_alloc();
        budget_.take(object.host_size());
    }

    pool.dead.pop_back();
    object.address = address;
    object.origin = origin;
    object.is_alive = true;
    object.is_constant = pool.origin.storage == Storage::Literal;
    return {address, id, object.life};
}

void Memory::release_bytes(Object& object) {
    if (object.bytes)
        budget_.give_back(object.host_size() + bytes_in(object.pointers));
    object.bytes.reset();
    object.pointers = std::vector<Value>();
}

void Memory::make_room_for_pointer(Object& object, std::size_t index) {
    if (index >= object.pointers.capacity()) {
        const std::size_t capacity = std::min<std::size_t>(2 * index + 1, object.size / 4);
        budget_.take(static_cast<std::int64_t>(capacity * sizeof(Value)) -
                     bytes_in(object.pointers));
        object.pointers.reserve(capacity);
    }
    object.pointers.resize(index + 1);
}

void Memory::destroy(ObjectId id) {
    Object& object = objects_[id];
    ++object.life;
    object.is_alive = false;
    object.pointers.clear();
    if (object.size > most_bytes_kept)
        release_bytes(object);
    origins_[object.origin].dead.push_back(id);
}

Value Memory::add_static(const Origin& origin, std::int64_t size, std::string_view text) {
    const Value pointer = create(add_origin(origin), static_top_, size);
    static_top_ += padded(size);
    text.copy(objects_[pointer.object].bytes.get(), text.size());
    return pointer;
}

std::optional<Value> Memory::push(OriginId origin, std::int64_t count) {
    const std::int64_t size =
        std::min(count, stack_bytes + 1) * size_of(origins_[origin].origin.element);
    if (stack_top_ + padded(size) > stack_base + stack_bytes)
        return std::nullopt;
    const Value pointer = create(origin, stack_top_, size);
    stack_top_ += padded(size);
    stack_.push_back(pointer.object);
    return pointer;
}

void Memory::pop_to(std::size_t height) {
    for (; stack_.size() > height; stack_.pop_back()) {
        stack_top_ = objects_[stack_.back()].address;
        destroy(stack_.back());
    }
}

Value Memory::allocate(OriginId origin, std::int64_t size) {
    std::vector<std::uint32_t>& blocks = free_blocks_[size_class(size)];
    if (blocks.empty()) {
        const std::int64_t block_size = std::int64_t{1} << size_class(size);
        if (heap_top_ + block_size > heap_limit)
            return {};
        blocks.push_back(std::exchange(heap_top_, heap_top_ + block_size));
    }
    try {
        const Value pointer = create(origin, blocks.back(), size);
        blocks.pop_back();
        return pointer;
    } catch (const std::bad_alloc&) {
        return {};
    }
}

void Memory::free(Value pointer) {
    if (pointer == Value())
        return;
    const Object& object = object_of(pointer);
    if (offset_of(Access::Free, pointer, 0) != 0 || origin_of(pointer).storage != Storage::Heap)
        throw BadAccess{Access::Free, pointer};
    free_blocks_[size_class(object.size)].push_back(object.address);
    destroy(pointer.object);
}

inline std::uint32_t Memory::offset_of(Access access, Value pointer, std::int64_t size) const {
    const Object& object = object_of(pointer);
    const std::uint64_t offset = static_cast<std::uint64_t>(pointer.bits) - object.address;
    if (object.life != pointer.life || offset > object.size ||
        static_cast<std::uint64_t>(size) > object.size - offset ||
        (access == Access::Write && object.is_constant)) [[unlikely]]
        throw BadAccess{access, pointer, size};
    return offset;
}

Value Memory::load(Type type, Value pointer) {
    const int size = size_of(type);
    const std::uint32_t offset = offset_of(Access::Read, pointer, size);
    const Object& object = object_of(pointer);
    const char* bytes = object.bytes.get() + offset;
    if (!is_written(object, offset, size))
        on_unwritten(pointer);
    const std::int64_t bits = bits_at(bytes, size);
    return type == Type::Ptr ? recover_pointer(object, offset, bits) : Value{bits};
}

std::optional<Value> Memory::peek(Type type, Value pointer) const {
    const std::uint32_t offset = offset_of(Access::Read, pointer, size_of(type));
    const Object& object = object_of(pointer);
    if (!is_written(object, offset, size_of(type)))
        return std::nullopt;
    const std::int64_t bits = bits_at(object.bytes.get() + offset, size_of(type));
    return type == Type::Ptr ? recover_pointer(object, offset, bits) : Value{bits};
}

void Memory::store(Type type, Value pointer, Value value) {
    const int size = size_of(type);
    const std::uint32_t offset = offset_of(Access::Write, pointer, size);
    Object& object = objects_[pointer.object];
    put_bits(object.bytes.get() + offset, size, value.bits);
    if (!object.starts_written)
        put_bits(object.bytes.get() + object.size + offset, size, all_written);
    if (type == Type::Ptr) {
        if (offset / 4 >= object.pointers.size())
            make_room_for_pointer(object, offset / 4);
        object.pointers[offset / 4] = value;
    }
}

Value Memory::recover_pointer(const Object& holder, std::uint32_t offset,
                              std::uint32_t address) const {
    if (offset / 4 < holder.pointers.size() && holder.pointers[offset / 4].address() == address)
        return holder.pointers[offset / 4];
    if (address == 0)
        return {};
    // The address was written as a number, so it means whatever lives there now.
    Value found{address, wild_object};
    for (const ObjectId id : objects_.ids()) {
        const Object& object = objects_[id];
        const std::uint32_t inside = address - object.address;
        if (object.is_alive && inside <= object.size) {
            found = {address, id, object.life};
            if (inside < padded(object.size))
                break;
        }
    }
    return found;
}

std::string_view Memory::read(Value pointer, std::int64_t size) {
    const std::uint32_t offset = offset_of(Access::Read, pointer, size);
    const Object& object = object_of(pointer);
    const char* bytes = object.bytes.get() + offset;
    if (!object.starts_written) {
        const std::size_t gap = std::string_view(bytes + object.size, size).find('\0');
        if (gap != std::string_view::npos)
            on_unwritten({pointer.bits + static_cast<int>(gap), pointer.object, pointer.life});
    }
    return {bytes, static_cast<std::size_t>(size)};
}

std::string_view Memory::read_text(Value pointer) {
    const std::uint32_t offset = offset_of(Access::Read, pointer, 1);
    const std::string_view rest(object_of(pointer).bytes.get() + offset, room(pointer));
    const std::size_t length = std::min(rest.find('\0'), rest.size());
    return read(pointer, static_cast<std::int64_t>(length) + 1).substr(0, length);
}

char* Memory::write(Value pointer, std::int64_t size) {
    const std::uint32_t offset = offset_of(Access::Write, pointer, size);
    const Object& object = object_of(pointer);
    if (!object.starts_written)
        std::memset(object.bytes.get() + object.size + offset, 1, size);
    return object.bytes.get() + offset;
}

FunctionId Memory::callee(Value pointer) const {
    offset_of(Access::Call, pointer, 0);
    if (origin_of(pointer).storage != Storage::Function)
        throw BadAccess{Access::Call, pointer};
    return origin_of(pointer).function;
}

std::int64_t Memory::room(Value pointer) const {
    const Object& object = object_of(pointer);
    const std::uint64_t offset = static_cast<std::uint64_t>(pointer.bits) - object.address;
    return offset > object.size ? 0 : static_cast<std::int64_t>(object.size - offset);
}

} // namespace polyc::ir::interpreter
