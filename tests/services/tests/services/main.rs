mod bson;
mod features;
mod object_id;
mod recipes;
mod stored;
mod tenants;
