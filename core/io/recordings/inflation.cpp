#include "core/io/recordings/inflation.h"

#include <bzlib.h>
#include <fmt/format.h>
#include <lz4frame.h>
#include <zstd.h>

#include <memory>
#include <utility>

#include "core/io/formats/file_stream.h"

namespace depthlens {
namespace {

/// Takes what it can from `in`, and gives how many bytes it wrote; nothing once the data are damaged.
using Inflater = std::function<std::optional<size_t>(Bytes& in, std::span<uchar> out)>;

Inflater bzip2_inflater() {
    const std::shared_ptr<bz_stream> stream(new bz_stream{}, [](bz_stream* ended) {
        BZ2_bzDecompressEnd(ended);
        delete ended;
    });
    if (BZ2_bzDecompressInit(stream.get(), 0, 0) != BZ_OK) throw std::bad_alloc();
    return [stream](Bytes& in, std::span<uchar> out) -> std::optional<size_t> {
        stream->next_in = const_cast<char*>(reinterpret_cast<const char*>(in.data()));
        stream->avail_in = static_cast<unsigned>(in.size());
        stream->next_out = reinterpret_cast<char*>(out.data());
        stream->avail_out = static_cast<unsigned>(out.size());
        if (BZ2_bzDecompress(stream.get()) < 0) return std::nullopt;
        in = in.last(stream->avail_in);
        return out.size() - stream->avail_out;
    };
}

Inflater lz4_inflater() {
    LZ4F_dctx* made = nullptr;
    if (LZ4F_isError(LZ4F_createDecompressionContext(&made, LZ4F_VERSION))) throw std::bad_alloc();
    return [context = std::shared_ptr<LZ4F_dctx>(made, LZ4F_freeDecompressionContext)](
               Bytes& in, std::span<uchar> out) -> std::optional<size_t> {
        size_t written = out.size(), taken = in.size();
        if (LZ4F_isError(LZ4F_decompress(context.get(), out.data(), &written, in.data(), &taken, nullptr)))
            return std::nullopt;
        in = in.subspan(taken);
        return written;
    };
}

Inflater zstd_inflater() {
    const std::shared_ptr<ZSTD_DCtx> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
    if (!context) throw std::bad_alloc();
    return [context](Bytes& in, std::span<uchar> out) -> std::optional<size_t> {
        ZSTD_inBuffer from{in.data(), in.size(), 0};
        ZSTD_outBuffer to{out.data(), out.size(), 0};
        if (ZSTD_isError(ZSTD_decompressStream(context.get(), &to, &from))) return std::nullopt;
        in = in.subspan(from.pos);
        return to.pos;
    };
}

}  // namespace

void check_chunk_size(uint64_t bytes) {
    if (bytes > largest_chunk)
        throw FormatError(
            fmt::format("a part of it claims {} MB, and the limit is {} MB", bytes >> 20, largest_chunk >> 20));
}

void inflate(Compression compression, const std::function<Bytes()>& more, const ByteSink& sink) {
    const Inflater step = compression == Compression::Bzip2
                              ? bzip2_inflater()
                              : (compression == Compression::Lz4 ? lz4_inflater() : zstd_inflater());
    std::vector<uchar> out(1 << 18);
    for (Bytes in;;) {
        if (in.empty()) in = more();
        const size_t before = in.size();
        const std::optional<size_t> written = step(in, out);
        if (!written || (*written == 0 && in.size() == before)) return;
        sink({out.data(), *written});
    }
}

std::vector<uchar> inflated(Compression compression, Bytes bytes, uint64_t most) {
    check_chunk_size(most);
    std::vector<uchar> all;
    all.reserve(std::min<uint64_t>(most, 16 * bytes.size()));
    inflate(
        compression, [&] { return std::exchange(bytes, {}); },
        [&](Bytes piece) {
            if (all.size() + piece.size() > most)
                throw FormatError(
                    fmt::format("a part of it inflates past its {} bytes; copy or record it again", most));
            all.insert(all.end(), piece.begin(), piece.end());
        });
    return all;
}

bool is_zstd(Bytes start) {
    return as_text(start).starts_with("\x28\xB5\x2F\xFD");
}

}  // namespace depthlens
