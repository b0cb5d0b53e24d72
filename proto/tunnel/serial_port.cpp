#include "proto/tunnel/serial_port.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>

#include "base/error.hpp"
#include "base/names.hpp"

namespace backline::tunnel {
namespace {

speed_t speedOf(int baud) {
  switch (baud) {
    case 9600:
      return B9600;
    case 19200:
      return B19200;
    case 38400:
      return B38400;
    case 57600:
      return B57600;
    case 115200:
      return B115200;
    case 230400:
      return B230400;
    default:
      throw Error(Fault::kOutOfRange, "{} baud is not supported; use 9600, 19200, 38400, 57600, 115200 or 230400",
                  baud);
  }
}

Error notASerialPort(const std::string& path) {
  return {Fault::kUnsupported, "{} is not a serial device; name one such as /dev/ttyUSB0", inQuotes(path)};
}

Error cannotOpen(const std::string& path) {
  const char* const remedy = errno == EACCES ? "join the group \"dialout\"" : "check the path and the cable";
  const std::string cause = systemCause();
  return {Fault::kLink, "cannot open {} ({}); {}", inQuotes(path), cause, remedy};
}

}  // namespace

Descriptor openSerialPort(const std::string& path, int baud) {
  const speed_t speed = speedOf(baud);
  struct stat status {};
  if (path.empty() || (stat(path.c_str(), &status) == 0 && !S_ISCHR(status.st_mode))) {
    throw notASerialPort(path);
  }
  Descriptor port(open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (!port) {
    throw cannotOpen(path);
  }
  termios settings{};
  if (tcgetattr(port.get(), &settings) != 0) {
    throw errno == EIO ? cannotOpen(path) : notASerialPort(path);
  }
  if (flock(port.get(), LOCK_EX | LOCK_NB) != 0) {
    throw Error(Fault::kLink, "{} is in use; close the other program, or name it only once", inQuotes(path));
  }
  cfmakeraw(&settings);
  cfsetspeed(&settings, speed);
  settings.c_iflag &= ~static_cast<tcflag_t>(IXOFF | IXANY);
  // Without HUPCL, DTR stays up when the server restarts, and an Arduino is not reset.
  settings.c_cflag &= ~static_cast<tcflag_t>(CRTSCTS | CSTOPB | HUPCL);
  settings.c_cflag |= CLOCAL | CREAD;
  if (tcsetattr(port.get(), TCSANOW, &settings) != 0) {
    throw cannotOpen(path);
  }
  tcflush(port.get(), TCIFLUSH);
  return port;
}

Error silentRadio(const std::string& path) {
  return {Fault::kLink, "no XBee answers on {}; set the radio to AP=1 or AP=2, and check its baud rate",
          inQuotes(path)};
}

}  // namespace backline::tunnel
