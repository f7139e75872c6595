// Writes the tree of entries for each source file: its functions with their scopes and variables,
// and its globals. What these refer to is gathered apart and goes first, so that its place is
// known.
#include "backends/x86/debug/sections.hpp"
#include "backends/x86/debug/types.hpp"

namespace polyc::x86::debug {
namespace {

// Some values of attributes.
constexpr int language_c99 = 0x0C;
constexpr int cannot_be_called = 3;
constexpr int is_inlined = 1;

const ir::SourceFunction* function_of(const ScopeRecord& body) {
    return body.table != nullptr ? &(*body.table)[(*body.table)[body.source].function] : nullptr;
}

class UnitWriter {
public:
    UnitWriter(const Unit& unit, const Sources& sources, Shapes& shapes, Sections& out)
        : unit_(unit), shapes_(shapes), out_(out), target_(out.target),
          files_(sources, *unit.file) {}

    void run(std::string_view working_folder) {
        const std::size_t start = begin_counted(front_);
        front_.add_number(dwarf_version, 2);
        front_.add_address(out_.abbrev);
        add_byte(front_.bytes, target_.word);
        shapes_.open(front_, describe_unit(working_folder));

        for (const FunctionRecord* function : unit_.functions)
            write_function(*function);
        for (const VariableRecord& global : unit_.globals)
            write_variable(*unit_.table, global);
        append(front_, back_);
        Shapes::close(front_);
        end_counted(front_, start);
        append(out_[out_.info], front_);
        write_lines(unit_, files_, out_);
    }

private:
    Entry describe_unit(std::string_view working_folder) {
        Entry entry(Tag::CompileUnit);
        entry.text(Attribute::Producer, "polyc")
            .number(Attribute::Language, language_c99)
            .text(Attribute::Name, unit_.file->name())
            .offset(Attribute::StmtList, out_.line, out_[out_.line].bytes.size());
        if (!working_folder.empty())
            entry.text(Attribute::CompDir, working_folder);
        if (unit_.functions.empty())
            return entry;

        Section& ranges = out_[out_.ranges];
        entry.address(Attribute::LowPc, target_, {})
            .offset(Attribute::Ranges, out_.ranges, ranges.bytes.size());
        for (const FunctionRecord* function : unit_.functions) {
            add_address(ranges, target_, function->symbol);
            add_address(ranges, target_, function->symbol, function->size);
        }
        add_span(ranges, {0, 0});
        return entry;
    }

    /// A list of spans starts with the address that they count from, and ends with an empty one.
    void begin_list(Section& section) const {
        section.add_number(UINT64_MAX, target_.word);
        add_address(section, target_, function_->symbol);
    }

    void add_span(Section& section, Span span) const {
        section.add_number(span.start, target_.word);
        section.add_number(span.end, target_.word);
    }

    void add_code(Entry& entry, std::span<const Span> spans) {
        if (spans.size() == 1) {
            entry.address(Attribute::LowPc, target_, function_->symbol, spans[0].start)
                .number(Attribute::HighPc, spans[0].end - spans[0].start);
            return;
        }
        Section& ranges = out_[out_.ranges];
        entry.offset(Attribute::Ranges, out_.ranges, ranges.bytes.size());
        begin_list(ranges);
        for (const Span span : spans)
            add_span(ranges, span);
        add_span(ranges, {0, 0});
    }

    void add_line(Entry& entry, Position position, Attribute file = Attribute::DeclFile,
                  Attribute number = Attribute::DeclLine) {
        if (const FileTable::Line line = files_.line_of(position); position)
            entry.number(file, line.file).number(number, line.number);
    }

    Entry describe_function(const ScopeRecord& body, std::string_view name, Position position) {
        Entry entry(Tag::Subprogram);
        const ir::SourceFunction* function = function_of(body);
        entry.text(Attribute::Name, function != nullptr ? function->name : name);
        add_line(entry, position);
        if (function != nullptr) {
            entry.flag(Attribute::Prototyped)
                .reference(Attribute::Type, types_.type_of(*body.table, function->result));
        }
        return entry;
    }

    void write_function(const FunctionRecord& function) {
        function_ = &function;
        const ir::Function& source = *function.source;
        const ScopeRecord& body = function.scopes[function_scope];
        Entry entry = describe_function(body, source.source_name, source.position);
        add_code(entry, body.spans);
        entry.steps(Attribute::FrameBase, std::string(1, static_cast<char>(Step::CallFrameCfa)))
            .flag(Attribute::External, source.linkage == ir::Linkage::Public)
            .flag(Attribute::MainSubprogram, source.name == ir::main_name);
        if (!function.is_callable)
            entry.number(Attribute::CallingConvention, cannot_be_called);
        write_scope(entry, body, count_hidden_parameters(body));
    }

    /// A debugger does not show these, but it refuses to call the function without them.
    std::ptrdiff_t count_hidden_parameters(const ScopeRecord& body) const {
        const auto all = std::ssize(function_->source->parameters);
        return body.table != nullptr ? all - body.count_parameters() : 0;
    }

    void write_scope(const Entry& entry, const ScopeRecord& scope,
                     std::ptrdiff_t hidden_parameters = 0) {
        if (scope.variables.empty() && scope.children.empty() && hidden_parameters <= 0)
            return shapes_.write(back_, entry);
        shapes_.open(back_, entry);
        for (const VariableRecord& variable : scope.variables)
            write_variable(*scope.table, variable);
        for (; hidden_parameters > 0; --hidden_parameters) {
            shapes_.write(back_, Entry(Tag::FormalParameter)
                                     .flag(Attribute::Artificial)
                                     .reference(Attribute::Type, types_.hidden_type()));
        }
        for (const ScopeId id : scope.children) {
            const ScopeRecord& child = function_->scopes[id];
            if (child.spans.empty())
                continue;
            Entry inner = child.is_body ? describe_call(child) : Entry(Tag::LexicalBlock);
            add_code(inner, child.spans);
            write_scope(inner, child);
        }
        Shapes::close(back_);
    }

    /// An inlined call refers to an entry for its function, which has no code.
    Entry describe_call(const ScopeRecord& body) {
        const ir::InlinedCall& call = function_->source->inlined_calls[body.call];
        Reference& callee = inlined_[{call.definition, call.callee}];
        if (callee == 0) {
            Entry function = describe_function(body, call.callee, call.definition);
            callee = front_.bytes.size();
            shapes_.write(front_, function.number(Attribute::Inline, is_inlined));
        }
        Entry entry(Tag::InlinedSubroutine);
        entry.reference(Attribute::AbstractOrigin, callee);
        add_line(entry, call.position, Attribute::CallFile, Attribute::CallLine);
        return entry;
    }

    void write_variable(const ir::SourceTable& table, const VariableRecord& variable) {
        const ir::SourceVariable& source = *variable.source;
        const Location& location = variable.location;
        Entry entry(source.is_parameter ? Tag::FormalParameter : Tag::Variable);
        entry.text(Attribute::Name, source.name)
            .reference(Attribute::Type, types_.type_of(table, variable));
        add_line(entry, source.position);
        if (location.symbol)
            entry.steps(Attribute::Location, target_, location.symbol, location.steps);
        else if (!location.stretches.empty())
            entry.offset(Attribute::Location, out_.loc, write_stretches(location));
        else
            entry.steps(Attribute::Location, location.steps);
        shapes_.write(back_, entry);
    }

    std::size_t write_stretches(const Location& location) {
        Section& section = out_[out_.loc];
        const std::size_t start = section.bytes.size();
        begin_list(section);
        for (const Location::Stretch& stretch : location.stretches) {
            add_span(section, stretch.span);
            section.add_number(stretch.steps.size(), 2);
            section.bytes += stretch.steps;
        }
        add_span(section, {0, 0});
        return start;
    }

    const Unit& unit_;
    Shapes& shapes_;
    Sections& out_;
    const Target& target_;
    FileTable files_;
    Section front_ = {""}; ///< The unit's own entry, its types, and the functions that it inlines.
    Section back_ = {""};  ///< The other entries.
    TypeWriter types_{shapes_, front_};
    std::map<std::pair<Position, std::string_view>, Reference> inlined_;
    const FunctionRecord* function_ = nullptr;
};

} // namespace

void write_units(std::span<const Unit> units, const Sources& sources,
                 std::string_view working_folder, Sections& out) {
    Shapes shapes(out[out.abbrev]);
    for (const Unit& unit : units)
        UnitWriter(unit, sources, shapes, out).run(working_folder);
    shapes.finish();
}

} // namespace polyc::x86::debug
