// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <system_error>

namespace gr::coop {

/// Its errors name the file and the cause.
class File
{
public:
    File(std::string path, int flags)
        : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666))
    {
        check(descriptor_, "open");
    }
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File() { ::close(descriptor_); }

    const std::string& path() const { return path_; }

    bool readable(int milliseconds) const
    {
        pollfd request{descriptor_, POLLIN, 0};
        return ::poll(&request, 1, milliseconds) > 0;
    }

    /// 0 at the end. Nothing if a pipe stays empty for a moment, so that the graph can be stopped.
    std::optional<std::size_t> read(std::span<std::uint8_t> bytes)
    {
        if (!readable(50)) {
            return std::nullopt;
        }
        return check(::read(descriptor_, bytes.data(), bytes.size()), "read");
    }

    bool is_regular() const
    {
        struct stat status{};
        return ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
    }

    /// 0 for a pipe.
    std::uint64_t size() const
    {
        struct stat status{};
        check(::fstat(descriptor_, &status), "read");
        return status.st_size;
    }

    /// Returns how many bytes there were.
    std::size_t read_at(std::span<std::uint8_t> bytes, std::uint64_t offset) const
    {
        return check(::pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)),
                     "read");
    }

    void truncate(std::uint64_t size)
    {
        if (is_regular()) {
            check(::ftruncate(descriptor_, static_cast<off_t>(size)), "write");
        }
    }

    void rewind() { check(::lseek(descriptor_, 0, SEEK_SET), "repeat"); }

    void write(std::span<const std::uint8_t> bytes, std::uint64_t offset)
    {
        while (!bytes.empty()) {
            const std::size_t written =
                check(::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)),
                      "write");
            bytes = bytes.subspan(written);
            offset += written;
        }
    }

private:
    std::size_t check(std::int64_t result, const char* verb) const
    {
        if (result < 0) {
            throw std::system_error(errno, std::generic_category(),
                                    "cannot " + (verb + (" " + path_)));
        }
        return result;
    }

    std::string path_;
    int descriptor_;
};

} // namespace gr::coop
