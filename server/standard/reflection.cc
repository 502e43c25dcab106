#include "server/standard/reflection.h"

#include <google/protobuf/descriptor.pb.h>

#include <set>

#include "grpc/reflection/v1alpha/reflection.pb.h"

namespace saddle::server {
namespace {

using google::protobuf::DescriptorPool;
using google::protobuf::FileDescriptor;
using Request = grpc::reflection::v1alpha::ServerReflectionRequest;
using Response = grpc::reflection::v1alpha::ServerReflectionResponse;

// Adds the file and, once each, all that it imports.
void AddFile(const FileDescriptor& file, std::set<std::string>& seen,
             Response& response) {
  if (!seen.insert(file.name()).second) return;
  google::protobuf::FileDescriptorProto proto;
  file.CopyTo(&proto);
  response.mutable_file_descriptor_response()->add_file_descriptor_proto(
      proto.SerializeAsString());
  for (int i = 0; i < file.dependency_count(); ++i)
    AddFile(*file.dependency(i), seen, response);
}

Response Answer(const Request& request) {
  Response response;
  response.set_valid_host(request.host());
  *response.mutable_original_request() = request;
  const DescriptorPool& pool = *DescriptorPool::generated_pool();
  const FileDescriptor* file =
      request.has_file_by_filename()
          ? pool.FindFileByName(request.file_by_filename())
          : pool.FindFileContainingSymbol(request.file_containing_symbol());
  if (request.has_list_services()) {
    for (const char* name : {"saddle.v1.SolverService", "grpc.health.v1.Health",
                             "grpc.reflection.v1alpha.ServerReflection"})
      response.mutable_list_services_response()->add_service()->set_name(name);
  } else if (file != nullptr) {
    std::set<std::string> seen;
    AddFile(*file, seen, response);
  } else if (pool.FindMessageTypeByName(
                 request.all_extension_numbers_of_type()) != nullptr) {
    // The API has no extensions.
    response.mutable_all_extension_numbers_response()->set_base_type_name(
        request.all_extension_numbers_of_type());
  } else {
    response.mutable_error_response()->set_error_code(
        static_cast<int>(absl::StatusCode::kNotFound));
    response.mutable_error_response()->set_error_message(
        "there is no such file or symbol");
  }
  return response;
}

// Answers each request before it reads the next.
class Reflector : public Handler {
 public:
  explicit Reflector(Call& call) : call_(call) {}

  void OnRead(std::optional<std::string> message) override {
    Request request;
    if (!message) {
      call_.Finish(absl::OkStatus());
    } else if (request.ParseFromString(*message)) {
      call_.Write(Answer(request).SerializeAsString());
    } else {
      call_.Finish(
          absl::InvalidArgumentError("send a ServerReflectionRequest."));
    }
  }

  void OnWritten(bool ok) override {
    ok ? call_.Read() : call_.Finish(absl::CancelledError());
  }

 private:
  Call& call_;
};

}  // namespace

std::vector<Method> ReflectionMethods() {
  std::vector<Method> methods;
  for (const std::string version : {"v1", "v1alpha"}) {
    methods.push_back(
        {.name = "ServerReflectionInfo",
         .streams = true,
         .start = [](Call& call) { return std::make_unique<Reflector>(call); },
         .service = "grpc.reflection." + version + ".ServerReflection",
         .open = true});
  }
  return methods;
}

}  // namespace saddle::server
