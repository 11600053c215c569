CREATE TABLE shops (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE products (id TEXT PRIMARY KEY, title TEXT NOT NULL, shop_id INTEGER NOT NULL REFERENCES shops);

INSERT INTO shops VALUES (1, 'Chandlery');
INSERT INTO products VALUES ('S44MizvckTaCQa4GR', 'Anchor', 1), ('J8Bhq3uTtdgwZx3rz', 'Rope', 1);
