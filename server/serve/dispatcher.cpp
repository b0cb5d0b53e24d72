#include "server/serve/dispatcher.hpp"

#include "server/patch/catalogue_message.hpp"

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
      perform(request.perform());
      return respond({});
    case pb::Request::kEdit:
      rig.edit(request.edit());
      return respond({});
    case pb::Request::kArrange:
      return arrange(request.arrange(), respond);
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
      return assets.exportPreset(query.export_preset(), respond);
    case pb::Query::kAudioDevices:
      return audio.listDevices(respond);
    default:
      throw unknownRequest();
  }
  respond(reply);
}

void Dispatcher::perform(const pb::Perform& request) const {
  if (request.has_tap()) {
    midi.tap();
  } else if (request.has_replay()) {
    midi.replay(request.replay());
  } else {
    rig.perform(request);
  }
}

void Dispatcher::arrange(const pb::Arrange& request, const Respond& respond) const {
  switch (request.what_case()) {
    case pb::Arrange::kImportPreset:
      return assets.importPreset(request.import_preset(), respond);
    case pb::Arrange::kUploadAsset:
      return assets.upload(request.upload_asset(), respond);
    case pb::Arrange::kDeleteAsset:
      return assets.remove(request.delete_asset(), respond);
    default:
      return librarian.arrange(request, respond);
  }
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
    case pb::Configure::kMidi:
      return midi.configure(request.midi(), respond);
    case pb::Configure::kLearn:
      midi.learn(request.learn());
      return respond(reply);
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
