#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>
#include <mutex>

#include "core/base/shared_library.h"
#include "core/io/recordings/inflation.h"
#include "core/io/recordings/ros/message_log.h"

namespace depthlens {
namespace {

struct Sqlite {
    SharedLibrary library{"a ROS 2 bag", {SQLITE_SONAME}};
    DEPTHLENS_SYMBOL(sqlite3_open_v2)
    DEPTHLENS_SYMBOL(sqlite3_close)
    DEPTHLENS_SYMBOL(sqlite3_db_config)
    DEPTHLENS_SYMBOL(sqlite3_errmsg)
    DEPTHLENS_SYMBOL(sqlite3_prepare_v2)
    DEPTHLENS_SYMBOL(sqlite3_step)
    DEPTHLENS_SYMBOL(sqlite3_finalize)
    DEPTHLENS_SYMBOL(sqlite3_column_int64)
    DEPTHLENS_SYMBOL(sqlite3_column_text)
    DEPTHLENS_SYMBOL(sqlite3_blob_open)
    DEPTHLENS_SYMBOL(sqlite3_blob_bytes)
    DEPTHLENS_SYMBOL(sqlite3_blob_read)
    DEPTHLENS_SYMBOL(sqlite3_blob_close)
};

const Sqlite& sqlite() {
    static const Sqlite loaded;
    return loaded;
}

/// Immutable, it needs no lock and leaves no file beside it. A recorder that died left its last messages in a log.
std::string uri_of(const Path& path) {
    std::string uri = "file:";
    const Path whole = std::filesystem::absolute(path);
    for (const unsigned char letter : whole.native()) uri += fmt::format("%{:02X}", letter);
    std::error_code absent;
    const auto pending = std::filesystem::file_size(path.native() + "-wal", absent);
    return uri + (!absent && pending > 0 ? "?mode=ro" : "?immutable=1");
}

/// The tables of rosbag2's storage in SQLite.
class SqliteLog : public MessageLog {
public:
    explicit SqliteLog(const Path& path) {
        sqlite3* opened = nullptr;
        const int result =
            sql_.sqlite3_open_v2(uri_of(path).c_str(), &opened, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, nullptr);
        database_.reset(opened);
        if (result != SQLITE_OK) fail();
        // A view could compute for ever. The last switch lets a file be read that is shorter than its header says.
        sql_.sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
        sql_.sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
        sql_.sqlite3_db_config(opened, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, nullptr);

        std::map<int64_t, Topic*> by_id;
        const bool has_topics =
            for_each_row("SELECT id, name, type, serialization_format FROM topics", [&](sqlite3_stmt* row) {
                const Topic topic{message_type_named(text(row, 2)),
                                  text(row, 3) == "cdr" ? Serialisation::Cdr : Serialisation::Other};
                by_id[sql_.sqlite3_column_int64(row, 0)] = &topics.try_emplace(text(row, 1), topic).first->second;
            });
        if (!has_topics) fail();
        is_cut_off = !for_each_row("SELECT rowid, topic_id, timestamp FROM messages", [&](sqlite3_stmt* row) {
            const auto topic = by_id.find(sql_.sqlite3_column_int64(row, 1));
            if (topic == by_id.end()) return;
            topic->second->add(
                {sql_.sqlite3_column_int64(row, 2), this, 0, static_cast<uint64_t>(sql_.sqlite3_column_int64(row, 0))});
        });
        for (auto& [name, topic] : topics) drop_cut_messages(topic);
    }

    std::vector<uchar> read(const LoggedMessage& message, uint64_t most) const final {
        std::vector<uchar> bytes = blob_of(message, most);
        if (!is_zstd(bytes)) return bytes;
        return inflated(Compression::Zstd, blob_of(message, UINT64_MAX), largest_chunk);
    }

private:
    [[noreturn]] void fail() const {
        throw FormatError(fmt::format("it is damaged, or no ROS 2 bag ({})", sql_.sqlite3_errmsg(database_.get())));
    }

    /// False if the rows end in a fault.
    template <class Take>
    bool for_each_row(const char* query, Take take) const {
        sqlite3_stmt* prepared = nullptr;
        if (sql_.sqlite3_prepare_v2(database_.get(), query, -1, &prepared, nullptr) != SQLITE_OK) fail();
        const std::unique_ptr<sqlite3_stmt, decltype(sql_.sqlite3_finalize)> statement(prepared, sql_.sqlite3_finalize);
        int result = 0;
        while ((result = sql_.sqlite3_step(prepared)) == SQLITE_ROW) take(prepared);
        return result == SQLITE_DONE;
    }

    std::string text(sqlite3_stmt* row, int column) const {
        const unsigned char* letters = sql_.sqlite3_column_text(row, column);
        return letters ? reinterpret_cast<const char*>(letters) : "";
    }

    std::vector<uchar> blob_of(const LoggedMessage& message, uint64_t most) const {
        const std::scoped_lock lock(mutex_);
        sqlite3_blob* opened = nullptr;
        if (sql_.sqlite3_blob_open(database_.get(), "main", "messages", "data", static_cast<int64_t>(message.offset), 0,
                                   &opened) != SQLITE_OK)
            fail();
        const std::unique_ptr<sqlite3_blob, decltype(sql_.sqlite3_blob_close)> blob(opened, sql_.sqlite3_blob_close);
        const uint64_t size = std::min<uint64_t>(most, sql_.sqlite3_blob_bytes(opened));
        check_chunk_size(size);
        std::vector<uchar> bytes(size);
        if (sql_.sqlite3_blob_read(opened, bytes.data(), static_cast<int>(size), 0) != SQLITE_OK) fail();
        return bytes;
    }

    /// A row may be there while the pages with the rest of its data are not.
    void drop_cut_messages(Topic& topic) {
        for (; !topic.messages.empty(); topic.messages.pop_back(), is_cut_off = true) {
            try {
                const std::vector<uchar> last = blob_of(topic.messages.back(), UINT64_MAX);
                if (is_zstd(last))
                    seconds_to_peek_at_all += static_cast<double>(last.size() * topic.messages.size()) / 2e8;
                return;
            } catch (const FormatError&) {
                continue;
            }
        }
    }

    const Sqlite& sql_ = sqlite();
    std::unique_ptr<sqlite3, decltype(sql_.sqlite3_close)> database_{nullptr, sql_.sqlite3_close};
    mutable std::mutex mutex_;
};

}  // namespace

MessageLogPtr open_sqlite_log(const Path& path) {
    return std::make_unique<SqliteLog>(path);
}

}  // namespace depthlens
