mod bson;
mod features;
mod tenants;
