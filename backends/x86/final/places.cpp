// Only an instruction that can fail needs a place, and only if the last one was on another line.
#include "backends/x86/final/places.hpp"

#include "runtime/native/places.hpp"

namespace polyc::x86 {
namespace {

FinalElement number(std::int64_t value) {
    return {.bits = value};
}

/// How many rows of this type the words make.
template <class Row>
std::uint32_t count_of(const std::vector<FinalElement>& words) {
    return words.size() / (sizeof(Row) / sizeof(std::uint32_t));
}

} // namespace

void PlaceTable::add(const ir::Function& source, FrameShape frame, FinalFunction& code) {
    bodies_.clear();
    places_.clear();
    checks_.clear();
    body_numbers_.clear();
    body_numbers_.resize(source.inlined_calls.size());
    code.places.clear();

    const std::uint32_t line = line_of(source.position);
    last_place_ = {line, 0};
    add_body(source.source_name, source.position, 0, 0);
    for (const FaultSite site : code.fault_sites)
        add_site(source, site, code);

    symbols_.mark_used(symbols_.place_names());
    Words words = {{.symbol = code.symbol},
                   {.symbol = code.symbol, .place = code.places.add(code.instructions.size())},
                   {.symbol = symbols_.place_names()},
                   number(line),
                   number(frame.frame_bytes),
                   number(frame.saved_bp),
                   number(count_of<native::places::Body>(bodies_)),
                   number(count_of<native::places::Place>(places_)),
                   number(count_of<native::places::Check>(checks_))};
    words.reserve(words.size() + bodies_.size() + places_.size() + checks_.size());
    for (const Words* rows : {&bodies_, &places_, &checks_})
        words.insert(words.end(), rows->begin(), rows->end());
    section_.objects.push_back(
        {.symbol = {}, .element_type = ir::Type::I32, .elements = std::move(words)});
}

void PlaceTable::add_site(const ir::Function& source, FaultSite site, FinalFunction& code) {
    const ir::Instruction& culprit = source[site.culprit];
    const std::uint32_t body = body_of(source, culprit.inlined_call(), culprit.position);
    const std::pair place(line_of(culprit.position), body);
    const bool is_check = culprit.is(ir::Opcode::Check);
    if (place == last_place_ && !is_check)
        return;

    const FinalElement address = {.symbol = code.symbol,
                                  .place = code.places.add(site.instruction)};
    if (place != std::exchange(last_place_, place))
        places_.insert(places_.end(), {address, number(place.first), number(body)});
    if (is_check) {
        checks_.insert(checks_.end(), {address, number(offset_of(module_.spelling(culprit.name))),
                                       number(static_cast<std::uint8_t>(culprit.immediate)),
                                       number(ir::size_of(culprit.type))});
    }
}

/// `inside` is any position in that body, and gives its file.
std::uint32_t PlaceTable::body_of(const ir::Function& source, ir::InlinedCallId call,
                                  Position inside) {
    if (!call)
        return 0;
    if (body_numbers_[call] == 0) {
        const ir::InlinedCall& inlined = source.inlined_calls[call];
        const std::uint32_t caller = body_of(source, inlined.within, inlined.position);
        body_numbers_[call] = count_of<native::places::Body>(bodies_);
        add_body(inlined.callee, inside, line_of(inlined.position), caller);
    }
    return body_numbers_[call];
}

void PlaceTable::add_body(std::string_view function, Position inside, std::uint32_t call_line,
                          std::uint32_t caller) {
    const std::string_view file = line_of(inside) != 0 ? lines_.file().name() : std::string_view();
    bodies_.insert(bodies_.end(), {number(offset_of(function)), number(offset_of(file)),
                                   number(call_line), number(caller)});
}

std::uint32_t PlaceTable::line_of(Position position) {
    lines_.move_to(position);
    return position ? lines_.line_number() : 0;
}

std::uint32_t PlaceTable::offset_of(std::string_view name) {
    const auto [entry, is_new] = offsets_.try_emplace(name, names_.size());
    if (is_new)
        (names_ += name) += '\0';
    return entry->second;
}

FinalObject PlaceTable::names() const {
    return {.symbol = symbols_.place_names(),
            .text = std::string_view(names_).substr(0, names_.size() - 1),
            .zero_bytes = 1};
}

} // namespace polyc::x86
