#include "server/access/gatekeeper.hpp"

#include "base/names.hpp"
#include "base/text.hpp"
#include "server/access/secrets.hpp"
#include "storage/content.hpp"

namespace backline {
namespace {

std::string pairingIdOf(std::string_view token_hash) { return "client:" + storage::toHex(token_hash.substr(0, 4)); }

}  // namespace

void Gatekeeper::admit(const pb::Hello& hello, const LinkInfo& link,
                       const std::function<void(const Admission&)>& admitted, const Respond& refused) {
  if (!hello.pairing_code().empty()) {
    // A local program that speaks for browsers knows their addresses, and limits each itself.
    const pb::Role role =
        invitations_.redeem(hello.pairing_code(), link.trusted && hello.on_behalf() ? "" : link.address, Clock::now());
    const std::string token = newToken();
    const Admission admission{role, pairingIdOf(tokenHash(token)), token};
    pair(admission.pairing, {clientName(hello), "client", role, tokenHash(token)},
         [=](const pb::Reply& reply) { reply.has_failure() ? refused(reply) : admitted(admission); });
  } else if (!hello.token().empty()) {
    const std::string hash = tokenHash(hello.token());
    const storage::Pairing* pairing = find(pairingIdOf(hash));
    if (!pairing || !sameSecret(pairing->secret, hash)) {
      throw Error(Fault::kNotAllowed, "this device's pairing has been revoked, or is for another rig; pair it again");
    }
    admitted({static_cast<pb::Role>(pairing->role), pairingIdOf(hash)});
  } else if (link.trusted && !hello.on_behalf()) {
    admitted({pb::EDIT});
  } else {
    throw Error(Fault::kNotAllowed,
                "this device is not paired; get a code by running \"backline ctl invite\" on the rig");
  }
}

void Gatekeeper::pair(const std::string& id, const storage::Pairing& pairing, Respond respond) {
  const auto plan = [this, id, pairing] {
    if (library_.records().pairings.size() >= kMaxPairings && !find(id)) {
      throw Error(Fault::kTooLarge, "{} devices are paired, which is the limit; revoke one", kMaxPairings);
    }
    return Plan{{storage::PutPairing{id, pairing}}};
  };
  librarian_.store(plan, std::move(respond));
}

void Gatekeeper::revoke(const std::string& id, Respond respond) {
  const auto plan = [this, id] {
    std::vector<std::string_view> known;
    for (const auto& [key, pairing] : library_.records().pairings) {
      if (sameName(key, id)) {
        invitations_.withdrawAll();  // it may have invited itself
        return Plan{{storage::DeletePairing{key}}};
      }
      known.push_back(key);
    }
    throw unknownName("paired device", id, known);
  };
  librarian_.store(plan, std::move(respond));
}

const storage::Pairing* Gatekeeper::find(const std::string& id) const {
  const auto pairing = library_.records().pairings.find(id);
  return pairing == library_.records().pairings.end() ? nullptr : &pairing->second;
}

std::string clientName(const pb::Hello& hello) {
  const std::string_view name = trimmed(hello.client_name()).substr(0, kMaxNameCharacters);
  return name.empty() ? "unnamed" : printable(name);
}

}  // namespace backline
