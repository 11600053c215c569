mod bson;
mod features;
mod object_id;
mod tenants;
