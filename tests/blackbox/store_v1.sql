-- A store of format 1, which every release has to open. Never change this file.
PRAGMA application_id = 1835885941;
PRAGMA user_version = 1;
CREATE TABLE runs (count INTEGER NOT NULL);
CREATE TABLE subscribers (imsi TEXT, is_range INTEGER, count INTEGER NOT NULL,
  algorithm TEXT NOT NULL, k BLOB NOT NULL, opc BLOB NOT NULL, amf INTEGER NOT NULL,
  sqn INTEGER NOT NULL, qci INTEGER, apns TEXT, test_mode INTEGER, release INTEGER,
  combined INTEGER, PRIMARY KEY (imsi, is_range)) WITHOUT ROWID;
CREATE TABLE deletions (imsi TEXT, is_range INTEGER, PRIMARY KEY (imsi, is_range)) WITHOUT ROWID;
CREATE TABLE marks (imsi TEXT, count INTEGER, sqn INTEGER NOT NULL, run INTEGER NOT NULL,
  PRIMARY KEY (imsi, count)) WITHOUT ROWID;

INSERT INTO runs VALUES (3);
INSERT INTO subscribers VALUES
  ('001010000000011', 0, 1, 'milenage', x'465b5ce8b199b49faa5f0a2ee238a6bc',
   x'cd63cb71954a9f4e48a5994e37a02baf', 36865, 1000000, 7,
   '[{"name":"internet","ipv4":"10.64.9.9","ipv6":"fd00:9::1"},{"name":"*"}]', -2, 0, 2),
  ('999990000000000', 1, 1000, 'xor', x'000102030405060708090a0b0c0d0e0f', zeroblob(16),
   32768, 5000000, NULL, NULL, 1, 1, 1);
INSERT INTO deletions VALUES ('001010123456789', 0);
INSERT INTO marks VALUES ('001010000000011', 1, 1000000, 1), ('999990000000000', 1000, 5000000, 2);
