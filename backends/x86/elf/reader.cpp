// Reads the runtime, which ld linked when polyc was built.
#include "backends/x86/elf/file.hpp"
#include "support/failure.hpp"

namespace polyc::x86::elf {
namespace {

std::string_view part_of(std::string_view bytes, std::uint64_t offset, std::uint64_t size) {
    require(offset <= bytes.size() && size <= bytes.size() - offset);
    return bytes.substr(offset, size);
}

template <class Record>
Record record_at(std::string_view table, std::size_t index) {
    Record record;
    std::memcpy(&record, part_of(table, index * sizeof record, sizeof record).data(),
                sizeof record);
    return record;
}

std::string_view name_at(std::string_view names, std::size_t offset) {
    return part_of(names, offset, names.find('\0', offset) - offset);
}

template <class Records>
File read(std::string_view bytes, Architecture architecture) {
    using SectionRecord = typename Records::Section;
    const auto header = record_at<typename Records::Header>(bytes, 0);
    require(bytes.starts_with(ELFMAG) && header.e_type == ET_EXEC &&
            header.e_machine == Records::machine);
    const std::string_view headers =
        part_of(bytes, header.e_shoff, header.e_shnum * sizeof(SectionRecord));
    const auto contents_of = [&](std::size_t number) {
        const auto record = record_at<SectionRecord>(headers, number);
        return part_of(bytes, record.sh_offset, record.sh_type == SHT_NOBITS ? 0 : record.sh_size);
    };

    File file = {.architecture = architecture, .entry = header.e_entry};
    std::vector<std::uint16_t> new_numbers(header.e_shnum); // 0 for a section that is left out.
    std::string_view symbols;
    std::string_view names;
    for (std::size_t number = 1; number < header.e_shnum; ++number) {
        const auto record = record_at<SectionRecord>(headers, number);
        if (record.sh_type == SHT_SYMTAB) {
            symbols = contents_of(number);
            names = contents_of(record.sh_link);
        } else if ((record.sh_flags & SHF_ALLOC) != 0 && record.sh_size > 0) {
            file.sections.push_back(
                {.name = std::string(name_at(contents_of(header.e_shstrndx), record.sh_name)),
                 .type = record.sh_type,
                 .flags = static_cast<std::uint32_t>(record.sh_flags),
                 .address = record.sh_addr,
                 .alignment = record.sh_addralign,
                 .bytes = contents_of(number),
                 .zero_bytes = record.sh_type == SHT_NOBITS ? record.sh_size : 0});
            new_numbers[number] = file.sections.size();
        }
    }
    require(!file.sections.empty());

    for (std::size_t at = 1; at < symbols.size() / sizeof(typename Records::Symbol); ++at) {
        const auto record = record_at<typename Records::Symbol>(symbols, at);
        if (record.st_shndx < new_numbers.size() && new_numbers[record.st_shndx] != 0) {
            file.symbols.push_back({name_at(names, record.st_name),
                                    static_cast<std::uint8_t>(ELF32_ST_BIND(record.st_info)),
                                    static_cast<std::uint8_t>(ELF32_ST_TYPE(record.st_info)),
                                    new_numbers[record.st_shndx], record.st_value, record.st_size});
        }
    }
    return file;
}

} // namespace

void require(bool is_sound) {
    if (!is_sound)
        throw Failure("the runtime library is damaged; install polyc again");
}

File read_executable(std::string_view bytes, Architecture architecture) {
    return architecture == Architecture::I386 ? read<Records32>(bytes, architecture)
                                              : read<Records64>(bytes, architecture);
}

} // namespace polyc::x86::elf
