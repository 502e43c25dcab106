#ifndef SERVER_STORE_SCHEMA_H_
#define SERVER_STORE_SCHEMA_H_

#include "server/store/database.h"

namespace saddle::server {

// Brings the schema to this version in one transaction, once however many
// processes try. Refuses a newer schema, and changes nothing then.
absl::Status Migrate(Database& database);

}  // namespace saddle::server

#endif  // SERVER_STORE_SCHEMA_H_
