// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <string>
#include <system_error>

namespace gr::coop {

struct PrivateFile {
    int descriptor; ///< which the caller closes
    std::string path;
};

/// Opens or makes a file in /dev/shm that only this user can read or write. Anyone can take a name
/// there first. So a name that holds anything else is passed over for the next of NAME~1, NAME~2
/// and so on, and all of the user's processes come to the same file.
inline PrivateFile open_private(const std::string& name)
{
    for (int place = 0;; ++place) {
        const std::string path =
            "/dev/shm/" + name + (place > 0 ? "~" + std::to_string(place) : "");
        const int descriptor =
            ::open(path.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
        const int cause = errno;
        struct stat status{};
        const bool exists =
            (descriptor >= 0 ? ::fstat(descriptor, &status) : ::lstat(path.c_str(), &status)) == 0;
        const bool ours = S_ISREG(status.st_mode) && status.st_uid == ::geteuid() &&
                          (status.st_mode & 077) == 0 && status.st_nlink <= 1;
        if (descriptor >= 0 && ours) {
            return {descriptor, path};
        }
        if (descriptor >= 0) {
            ::close(descriptor);
        } else if (!exists || ours) {
            throw std::system_error(cause, std::generic_category(), "cannot open " + path);
        }
    }
}

} // namespace gr::coop
