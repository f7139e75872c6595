// Writes an ELF file: a header, the segments that the kernel loads, the sections' bytes, and the
// table of sections that linkers and debuggers read.
#include "backends/x86/elf/file.hpp"

#include <algorithm>

namespace polyc::x86::elf {
namespace {

/// A table of names, each ended by a NUL and known by its offset.
struct Names {
    std::string bytes = std::string(1, '\0');

    std::uint32_t add(std::string_view name) {
        const std::size_t offset = bytes.size();
        (bytes += name) += '\0';
        return offset;
    }
};

std::uint32_t permissions_of(const Section& section) {
    return PF_R | ((section.flags & SHF_WRITE) != 0 ? PF_W : 0) |
           ((section.flags & SHF_EXECINSTR) != 0 ? PF_X : 0);
}

template <class Records>
class Writer {
public:
    explicit Writer(const File& file) : file_(file), sections_(file.sections) {}

    std::string write() {
        add_tables();
        place_sections();
        std::string bytes;
        bytes.reserve(end_ + headers_.size() * sizeof(SectionRecord));
        append_record(bytes, header());
        for (const SegmentRecord& segment : segments_)
            append_record(bytes, segment);
        for (std::size_t at = 0; at < sections_.size(); ++at) {
            bytes.resize(headers_[at + 1].sh_offset);
            bytes += sections_[at].bytes;
        }
        bytes.resize(end_);
        for (const SectionRecord& record : headers_)
            append_record(bytes, record);
        return bytes;
    }

private:
    using SectionRecord = typename Records::Section;
    using SegmentRecord = typename Records::Segment;
    using SymbolRecord = typename Records::Symbol;
    static constexpr std::size_t word = Records::file_class == ELFCLASS32 ? 4 : 8;

    /// Adds the symbols and the names as two more sections, and describes every section.
    void add_tables() {
        append_record(symbols_, SymbolRecord{});
        for (const Symbol& symbol : file_.symbols) {
            SymbolRecord record = {};
            record.st_name = symbol.name.empty() ? 0 : names_.add(symbol.name);
            record.st_info = ELF32_ST_INFO(symbol.binding, symbol.type);
            record.st_shndx = symbol.section;
            record.st_value = symbol.value;
            record.st_size = symbol.size;
            append_record(symbols_, record);
        }
        sections_.push_back(
            {.name = ".symtab", .type = SHT_SYMTAB, .alignment = word, .bytes = symbols_});
        sections_.push_back({.name = ".strtab", .type = SHT_STRTAB});
        headers_.emplace_back();
        for (const Section& section : sections_)
            headers_.push_back(record_of(section));
        sections_.back().bytes = names_.bytes;
        headers_.back().sh_size = names_.bytes.size();
    }

    SectionRecord record_of(const Section& section) {
        SectionRecord record = {};
        record.sh_name = names_.add(section.name);
        record.sh_type = section.type;
        record.sh_flags = section.flags;
        record.sh_addr = section.address;
        record.sh_size = section.size();
        record.sh_addralign = section.alignment;
        if (section.type == SHT_SYMTAB) {
            record.sh_link = sections_.size();
            record.sh_info = 1 + std::ranges::count(file_.symbols, STB_LOCAL, &Symbol::binding);
            record.sh_entsize = sizeof(SymbolRecord);
        } else if (section.applies_to != 0) {
            record.sh_link = sections_.size() - 1;
            record.sh_info = section.applies_to;
            record.sh_entsize = section.type == SHT_REL ? sizeof(Elf32_Rel) : sizeof(Elf64_Rela);
        }
        return record;
    }

    bool is_loaded(const Section& section) const {
        return file_.type == ET_EXEC && (section.flags & SHF_ALLOC) != 0;
    }

    /// Neighbours with the same permissions share a segment, but zeros can only end one.
    bool starts_segment(std::size_t at) const {
        return is_loaded(sections_[at]) &&
               (at == 0 || sections_[at - 1].type == SHT_NOBITS ||
                permissions_of(sections_[at - 1]) != permissions_of(sections_[at]));
    }

    void place_sections() {
        std::size_t segment_count = file_.type == ET_EXEC ? 1 : 0; // The stack's.
        for (std::size_t at = 0; at < sections_.size(); ++at)
            segment_count += starts_segment(at) ? 1 : 0;
        end_ = sizeof(typename Records::Header) + segment_count * sizeof(SegmentRecord);

        for (std::size_t at = 0; at < sections_.size(); ++at) {
            const Section& section = sections_[at];
            if (starts_segment(at))
                start_segment(section);
            const std::uint64_t offset =
                is_loaded(section) ? add_to_segment(section) : round_up(end_, section.alignment);
            headers_[at + 1].sh_offset = offset;
            end_ = offset + section.bytes.size();
        }
        end_ = round_up(end_, word);

        // Without this segment, the kernel would let the stack be executed.
        if (file_.type == ET_EXEC) {
            SegmentRecord& stack = segments_.emplace_back();
            stack.p_type = PT_GNU_STACK;
            stack.p_flags = PF_R | PF_W;
        }
    }

    void start_segment(const Section& first) {
        SegmentRecord& segment = segments_.emplace_back();
        segment.p_type = PT_LOAD;
        segment.p_flags = permissions_of(first);
        segment.p_vaddr = segment.p_paddr = first.address;
        segment.p_align = page_bytes;
        // The kernel maps whole pages, so a byte must be at the same place in its page in both.
        segment.p_offset = end_ + (first.address - end_) % page_bytes;
    }

    /// Gives the section's offset in the file.
    std::uint64_t add_to_segment(const Section& section) {
        SegmentRecord& segment = segments_.back();
        const std::uint64_t inside = section.address - segment.p_vaddr;
        segment.p_memsz = inside + section.size();
        if (section.type == SHT_NOBITS)
            return segment.p_offset + segment.p_filesz;
        segment.p_filesz = segment.p_memsz;
        return segment.p_offset + inside;
    }

    typename Records::Header header() const {
        typename Records::Header record = {};
        std::memcpy(record.e_ident, ELFMAG, SELFMAG);
        record.e_ident[EI_CLASS] = Records::file_class;
        record.e_ident[EI_DATA] = ELFDATA2LSB;
        record.e_ident[EI_VERSION] = record.e_version = EV_CURRENT;
        record.e_type = file_.type;
        record.e_machine = Records::machine;
        record.e_entry = file_.entry;
        record.e_ehsize = sizeof record;
        if (!segments_.empty()) {
            record.e_phoff = sizeof record;
            record.e_phentsize = sizeof(SegmentRecord);
            record.e_phnum = segments_.size();
        }
        record.e_shoff = end_;
        record.e_shentsize = sizeof(SectionRecord);
        record.e_shnum = headers_.size();
        record.e_shstrndx = sections_.size();
        return record;
    }

    const File& file_;
    std::vector<Section> sections_;
    std::vector<SectionRecord> headers_; ///< By the sections' numbers.
    std::vector<SegmentRecord> segments_;
    std::string symbols_;
    Names names_;           ///< Of both the symbols and the sections.
    std::uint64_t end_ = 0; ///< The end of what has been placed in the file.
};

} // namespace

std::string write(const File& file) {
    return file.architecture == Architecture::I386 ? Writer<Records32>(file).write()
                                                   : Writer<Records64>(file).write();
}

} // namespace polyc::x86::elf
