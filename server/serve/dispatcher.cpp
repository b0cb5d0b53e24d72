#include "server/serve/dispatcher.hpp"

#include "server/patch/catalogue_message.hpp"
#include "storage/preset_json.hpp"

namespace backline {

void Dispatcher::dispatch(const pb::Request& request, const Respond& respond) const {
  try {
    route(request, respond);
  } catch (const Error& error) {
    respond(failureReply(error));
  } catch (const std::exception& error) {  // no request may stop the show
    respond(failureReply(Error(Fault::kInternal, "the server could not do that: {}", error.what())));
  }
}

void Dispatcher::route(const pb::Request& request, const Respond& respond) const {
  switch (request.body_case()) {
    case pb::Request::kQuery:
      return answer(request.query(), respond);
    case pb::Request::kPerform:
      rig.perform(request.perform());
      return respond({});
    case pb::Request::kEdit:
      rig.edit(request.edit());
      return respond({});
    case pb::Request::kArrange:
      return librarian.arrange(request.arrange(), respond);
    case pb::Request::kConfigure:
      return configure(request.configure(), respond);
    default:
      throw unknownRequest();
  }
}

void Dispatcher::answer(const pb::Query& query, const Respond& respond) const {
  const Library& library = rig.library();
  pb::Reply reply;
  switch (query.what_case()) {
    case pb::Query::kPing:
      break;
    case pb::Query::kCatalogue:
      *reply.mutable_catalogue() = catalogueMessage();
      break;
    case pb::Query::kMeters:
      *reply.mutable_meters() = audio.meters();
      break;
    case pb::Query::kPreset:
      *reply.mutable_preset() = library.savedPreset(library.findPreset(query.preset()));
      break;
    case pb::Query::kExportPreset:
      reply.mutable_document()->set_json(
          storage::presetToJson(library.savedPreset(library.findPreset(query.export_preset()))));
      break;
    case pb::Query::kAudioDevices:
      return audio.listDevices(respond);
    default:
      throw unknownRequest();
  }
  respond(reply);
}

void Dispatcher::configure(const pb::Configure& request, const Respond& respond) const {
  const Respond after_review = [respond, review = on_pairings_changed](const pb::Reply& reply) {
    respond(reply);  // first, since a client may have revoked itself
    review();
  };
  pb::Reply reply;
  switch (request.what_case()) {
    case pb::Configure::kLevels:
      rig.setLevels(request.levels());
      return respond(reply);
    case pb::Configure::kAudio:
    case pb::Configure::kRescanAudio:
      return audio.configure(request.audio(), request.has_rescan_audio(), respond);
    case pb::Configure::kBind:
      return librarian.bind(request.bind(), respond);
    case pb::Configure::kInvite:
      *reply.mutable_invitation() = gatekeeper.invite(request.invite());
      return respond(reply);
    case pb::Configure::kAdopt:
      return hardware.adopt(request.adopt(), after_review);
    case pb::Configure::kRevoke:
      return gatekeeper.revoke(request.revoke(), after_review);
    default:
      throw unknownRequest();
  }
}

}  // namespace backline
