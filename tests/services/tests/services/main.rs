mod bson;
mod features;
mod object_id;
mod stored;
mod tenants;
