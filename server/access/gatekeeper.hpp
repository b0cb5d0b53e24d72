// Decides who is let in, and with what role. docs/security.md says what that does and does not protect against.
#pragma once

#include "proto/link/message_link.hpp"
#include "server/access/invitations.hpp"
#include "server/keeping/librarian.hpp"

namespace backline {

constexpr size_t kMaxPairings = 256;

struct Admission {
  pb::Role role = pb::NO_ROLE;
  std::string pairing;  ///< Empty for a client that is let in by its link's trust.
  std::string token;    ///< Only when it has just paired.
};

class Gatekeeper {
 public:
  Gatekeeper(const Library& library, Librarian& librarian) : library_(library), librarian_(librarian) {}

  /// Throws, or else calls one of the two, at once or when a new pairing is on disk.
  void admit(const pb::Hello& hello, const LinkInfo& link, const std::function<void(const Admission&)>& admitted,
             const Respond& refused);

  pb::Invitation invite(pb::Role role) { return invitations_.invite(role, Clock::now()); }

  void pair(const std::string& id, const storage::Pairing& pairing, Respond respond);
  void revoke(const std::string& id, Respond respond);

  /// Null if there is none.
  [[nodiscard]] const storage::Pairing* find(const std::string& id) const;

 private:
  const Library& library_;
  Librarian& librarian_;
  Invitations invitations_;
};

/// What to call a client in the list of devices.
std::string clientName(const pb::Hello& hello);

}  // namespace backline
