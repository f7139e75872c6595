#include "tools/lsp/server.hpp"

#include "support/failure.hpp"
#include "tools/lsp/channel.hpp"
#include "tools/lsp/requests.hpp"

#include <map>

namespace polyc::lsp {
namespace {

/// The error codes of JSON-RPC and of the protocol.
enum class ErrorCode : int {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    RequestFailed = -32803
};

struct ProtocolError : std::runtime_error {
    ProtocolError(ErrorCode why, const std::string& message)
        : std::runtime_error(message), code(why) {}

    ErrorCode code;
};

/// In the order of `Units`.
constexpr std::array<std::string_view, 3> unit_names = {"utf-16", "utf-8", "utf-32"};

/// Null if the path leads nowhere.
const Json& member(const Json& object, const char* path) {
    static const Json absent;
    const Json::json_pointer pointer(path);
    return object.contains(pointer) ? object.at(pointer) : absent;
}

/// The client lists its choices with the one that it likes best first.
Units choose_units(const Json& offered) {
    for (const Json& name : offered) {
        for (std::size_t at = 0; at < unit_names.size(); ++at) {
            if (name == unit_names[at])
                return static_cast<Units>(at);
        }
    }
    return Units::Utf16;
}

Abilities read_abilities(const Json& capabilities) {
    const Json& document = member(capabilities, "/textDocument");
    const Json& formats = member(document, "/hover/contentFormat");
    const Json& signatures = member(document, "/signatureHelp/signatureInformation");
    return {.units = choose_units(member(capabilities, "/general/positionEncodings")),
            .reads_markdown =
                std::find(formats.begin(), formats.end(), "markdown") != formats.end(),
            .nests_symbols =
                member(document, "/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            .reads_label_offsets =
                member(signatures, "/parameterInformation/labelOffsetSupport") == true};
}

std::string uri_of(const Json& parameters) {
    return parameters.at("textDocument").at("uri").get<std::string>();
}

class Server {
public:
    Server(const Settings& settings, Channel& channel) : settings_(settings), channel_(channel) {}

    bool run() {
        while (!has_exited_) {
            const std::optional<Channel::Frame> frame = channel_.receive();
            if (!frame)
                break;
            if (frame->problem.empty())
                receive(Json::parse(frame->content, nullptr, false));
            else
                send_error(nullptr, ErrorCode::Parse, frame->problem);
        }
        return state_ == State::ShutDown;
    }

private:
    enum class State : std::uint8_t { New, Running, ShutDown };

    void receive(const Json& message) {
        if (message.is_discarded())
            return send_error(nullptr, ErrorCode::Parse, "the message is not JSON");
        const Json& id = member(message, "/id");
        const Json& method = member(message, "/method");
        const bool has_id = id.is_number() || id.is_string();
        // The server asks nothing, so it has no use for a response.
        if (method.is_null() && (message.contains("result") || message.contains("error")))
            return;
        if (!method.is_string() || (message.contains("id") && !has_id)) {
            return send_error(has_id ? id : Json(), ErrorCode::InvalidRequest,
                              "a message needs a method, and an id must be a number or a string");
        }
        dispatch(id, method.get<std::string>(), member(message, "/params"));
    }

    /// Whatever goes wrong with one message, the server goes on to the next.
    void dispatch(const Json& id, const std::string& method, const Json& parameters) {
        const auto fail = [&](ErrorCode code, const std::exception& error) {
            if (id.is_null())
                log(fmt::format("{}: {}", method, error.what()));
            else
                send_error(id, code, error.what());
        };
        try {
            if (id.is_null())
                notice(method, parameters);
            else
                send_result(id, answer(method, parameters));
        } catch (const ProtocolError& error) {
            fail(error.code, error);
        } catch (const Json::exception& error) {
            fail(ErrorCode::InvalidParams, error);
        } catch (const Failure& error) {
            fail(ErrorCode::RequestFailed, error);
        } catch (const std::exception& error) {
            fail(ErrorCode::Internal, error);
        }
    }

    Json answer(const std::string& method, const Json& parameters) {
        if (state_ == State::New && method == "initialize")
            return initialise(parameters);
        if (state_ == State::New)
            throw ProtocolError(ErrorCode::NotInitialized, "'initialize' must come first");
        if (state_ == State::ShutDown)
            throw ProtocolError(ErrorCode::InvalidRequest, "the server has been shut down");
        if (method == "initialize")
            throw ProtocolError(ErrorCode::InvalidRequest, "'initialize' may come only once");
        if (method == "shutdown") {
            state_ = State::ShutDown;
            return nullptr;
        }
        const Handler handler = find_handler(method);
        if (handler == nullptr)
            throw ProtocolError(ErrorCode::MethodNotFound,
                                fmt::format("unknown method '{}'", method));
        const auto found = documents_.find(uri_of(parameters));
        if (found == documents_.end())
            return nullptr;
        return handler({found->first, found->second, client_}, parameters);
    }

    Json initialise(const Json& parameters) {
        client_ = read_abilities(member(parameters, "/capabilities"));
        state_ = State::Running;
        constexpr int incremental = 2;
        Json result;
        result["capabilities"] = request_capabilities();
        result["capabilities"]["positionEncoding"] =
            unit_names[static_cast<std::size_t>(client_.units)];
        result["capabilities"]["textDocumentSync"] = {{"openClose", true}, {"change", incremental}};
        result["serverInfo"]["name"] = "polyc";
        return result;
    }

    /// The protocol says to ignore a notification that is unknown or out of turn.
    void notice(const std::string& method, const Json& parameters) {
        has_exited_ = method == "exit";
        if (state_ != State::Running)
            return;
        if (method == "textDocument/didOpen")
            open(uri_of(parameters), parameters.at("textDocument"));
        else if (method == "textDocument/didChange")
            change(uri_of(parameters), parameters);
        else if (method == "textDocument/didClose")
            close(uri_of(parameters));
    }

    /// The editor's word comes first, as a user may have chosen it for a file without a name.
    const Language& language_of(const std::string& uri, const Json& language_id) const {
        for (const Language& language : settings_.languages.all()) {
            if (language_id == language.name)
                return language;
        }
        const Language* by_extension = settings_.languages.of_file(path_of_uri(uri));
        if (by_extension == nullptr && settings_.language == nullptr)
            throw Failure("the language of {} is unknown; start the server with --lang", uri);
        return by_extension != nullptr ? *by_extension : *settings_.language;
    }

    void open(const std::string& uri, const Json& item) {
        const Language& language = language_of(uri, member(item, "/languageId"));
        Text text(item.at("text").get<std::string>(), client_.units);
        documents_.erase(uri);
        documents_.try_emplace(uri, settings_.languages, language, settings_.compile,
                               std::move(text));
        publish(uri, member(item, "/version"));
    }

    void change(const std::string& uri, const Json& parameters) {
        const auto found = documents_.find(uri);
        if (found == documents_.end())
            return;
        constexpr Span everything = {{}, {SIZE_MAX, SIZE_MAX}};
        for (const Json& edit : parameters.at("contentChanges")) {
            const Json& range = member(edit, "/range");
            found->second.replace(range.is_null() ? everything : read_span(range),
                                  edit.at("text").get_ref<const std::string&>());
        }
        publish(uri, member(parameters, "/textDocument/version"));
    }

    void close(const std::string& uri) {
        if (documents_.erase(uri) > 0)
            publish(uri, nullptr);
    }

    /// A document that is not open has no diagnostics.
    void publish(const std::string& uri, const Json& version) {
        const auto found = documents_.find(uri);
        Json report;
        report["uri"] = uri;
        report["diagnostics"] = found != documents_.end()
                                    ? diagnostics_of({uri, found->second, client_})
                                    : Json::array();
        if (version.is_number_integer())
            report["version"] = version;
        notify("textDocument/publishDiagnostics", std::move(report));
    }

    void log(const std::string& message) {
        constexpr int error = 1;
        notify("window/logMessage", {{"type", error}, {"message", message}});
    }

    void notify(std::string_view method, Json parameters) {
        send({{"method", method}, {"params", std::move(parameters)}});
    }

    void send_result(const Json& id, Json result) {
        send({{"id", id}, {"result", std::move(result)}});
    }

    void send_error(const Json& id, ErrorCode code, std::string_view message) {
        send({{"id", id}, {"error", {{"code", static_cast<int>(code)}, {"message", message}}}});
    }

    void send(Json message) {
        message["jsonrpc"] = "2.0";
        channel_.send(message.dump(-1, ' ', false, Json::error_handler_t::replace));
    }

    const Settings& settings_;
    Channel& channel_;
    State state_ = State::New;
    bool has_exited_ = false;
    Abilities client_;
    std::map<std::string, Document> documents_; ///< By URI.
};

} // namespace

bool serve(const Settings& settings, InputStream& input, OutputStream& output) {
    Channel channel(input, output);
    return Server(settings, channel).run();
}

} // namespace polyc::lsp
