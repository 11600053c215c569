CREATE TABLE Addresses (AddressId INTEGER PRIMARY KEY AUTOINCREMENT, AddressLine TEXT NOT NULL);
CREATE TABLE Companies (CompanyId INTEGER PRIMARY KEY AUTOINCREMENT, CompanyName TEXT NOT NULL);
CREATE TABLE Schemes (
    SchemeId INTEGER PRIMARY KEY AUTOINCREMENT,
    SchemeName TEXT NOT NULL,
    Units INTEGER NOT NULL,
    AddressId INTEGER REFERENCES Addresses,
    DeveloperId INTEGER NOT NULL REFERENCES Companies
);
CREATE TABLE foos (id TEXT PRIMARY KEY, label TEXT NOT NULL);
CREATE TABLE users (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, email TEXT NOT NULL, city TEXT);
CREATE INDEX users_by_city ON users (city IS NULL, coalesce(city, ''), id);
CREATE TABLE teams (id INTEGER PRIMARY KEY AUTOINCREMENT);
CREATE TABLE memberships (
    team_id INTEGER NOT NULL REFERENCES teams,
    user_id INTEGER NOT NULL REFERENCES users,
    PRIMARY KEY (team_id, user_id)
);

-- The keys that start with 76543 are easy to spot, should one ever get out.
INSERT INTO Addresses VALUES (1, '1 Quay Street'), (7654331, '9 Mill Lane');
INSERT INTO Companies VALUES (1, 'Harbour Homes'), (7654341, 'Millers');
INSERT INTO Schemes VALUES
    (42, 'Dock Yard', 120, 1, 1),
    (43, 'The Paddock', 8, NULL, 1),
    (7654321, 'Old Mill', 35, 7654331, 7654341);
INSERT INTO foos VALUES ('this is an id with /', 'first'), ('/ABC/TEST', 'second');
INSERT INTO users VALUES
    (1, 'first', 'first@example.com', 'York'),
    (2, 'second', '', NULL),
    (7654351, 'third', '', 'York');
INSERT INTO teams VALUES (7654361);
INSERT INTO memberships VALUES (7654361, 1);
