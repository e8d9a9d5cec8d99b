BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE card_id (
	id VARCHAR NOT NULL, 
	drawer VARCHAR NOT NULL, 
	ordinal INTEGER, 
	file VARCHAR NOT NULL, 
	position INTEGER NOT NULL, 
	fingerprint BIGINT NOT NULL, 
	entered VARCHAR NOT NULL, 
	CONSTRAINT pk_card_id PRIMARY KEY (id)
);
INSERT INTO "card_id" VALUES('CARD-000001','0001-cards',0,'cards.txt',0,-4700314303074103235,'20261221');
INSERT INTO "card_id" VALUES('CARD-000002','0001-cards',1,'cards.txt',1,-3141113182508299616,'20261221');
INSERT INTO "card_id" VALUES('CARD-000003','0001-cards',2,'cards.txt',2,1835031798350773462,'20261221');
INSERT INTO "card_id" VALUES('CARD-000004','0001-cards',3,'cards.txt',3,6580495319751801191,'20261221');
INSERT INTO "card_id" VALUES('CARD-000005','0001-cards',4,'cards.txt',4,-6896295888968331145,'20261221');
CREATE TABLE dependency (
	id VARCHAR NOT NULL, 
	position INTEGER NOT NULL, 
	command VARCHAR NOT NULL, 
	source_folder VARCHAR NOT NULL, 
	source_extension VARCHAR NOT NULL, 
	target_folder VARCHAR NOT NULL, 
	target_extension VARCHAR NOT NULL, 
	CONSTRAINT pk_dependency PRIMARY KEY (id)
);
INSERT INTO "dependency" VALUES('1',0,'W2INT','sources','*','work/w2int','w2i');
INSERT INTO "dependency" VALUES('2',1,'DEC','work/w2int','w2i','work/dec','dec');
INSERT INTO "dependency" VALUES('3',2,'FFORM','work/dec','dec','work/fform','frm');
INSERT INTO "dependency" VALUES('4',3,'UMARC','work/fform','frm','work/umarc','mrc');
CREATE TABLE drawer (
	name VARCHAR NOT NULL, 
	encoding VARCHAR NOT NULL, 
	guess VARCHAR NOT NULL, 
	files INTEGER NOT NULL, 
	added DATETIME NOT NULL, 
	CONSTRAINT pk_drawer PRIMARY KEY (name)
);
INSERT INTO "drawer" VALUES('0001-cards','cp1252','cp1252',1,'2026-12-21 05:03:03.485195');
CREATE TABLE id_counter (
	shape VARCHAR NOT NULL, 
	next_number VARCHAR NOT NULL, 
	CONSTRAINT pk_id_counter PRIMARY KEY (shape)
);
INSERT INTO "id_counter" VALUES('CARD-1','6');
CREATE TABLE project (
	id INTEGER NOT NULL, 
	title VARCHAR NOT NULL, 
	template VARCHAR NOT NULL, 
	created DATETIME NOT NULL, 
	CONSTRAINT pk_project PRIMARY KEY (id)
);
INSERT INTO "project" VALUES(1,'s','blank','2026-12-21 05:02:59.818526');
CREATE TABLE review (
	number INTEGER NOT NULL, 
	card_id VARCHAR NOT NULL, 
	made DATETIME NOT NULL, 
	action VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT pk_review PRIMARY KEY (number)
);
INSERT INTO "review" VALUES(1,'CARD-000002','2026-12-21 05:03:08.014054','text','{"source":"Rceds, 1901","text":"Reeds, 1901"}');
INSERT INTO "review" VALUES(2,'CARD-000005','2026-12-21 05:03:09.322078','fields','{"source":"Moors, 177","overridden":["year"],"fields":[{"name":"Year","value":"1777","anchor":["year",0]}]}');
INSERT INTO "review" VALUES(3,'CARD-000001','2026-12-21 05:03:11.851638','approve','{"source":"Kites, 1922","verdict":"approved","approved_fields":[["Title","Kites"],["Year","1922"]],"approved_records":"MDAwOTNuYW0gIDIyMDAwNjExbiA0NTAgMDAxMDAxMjAwMDAwMjAwMDAxMDAwMDEyMjEwMDAwOTAwMDIyHkNBUkQtMDAwMDAxHjEgH2FLaXRlcx4gIB9kMTkyMh4d"}');
INSERT INTO "review" VALUES(4,'CARD-000004','2026-12-21 05:03:12.930044','exclude','{"source":"Guide card, A","verdict":"excluded"}');
CREATE TABLE source_file (
	identity BLOB NOT NULL, 
	drawer VARCHAR NOT NULL, 
	CONSTRAINT pk_source_file PRIMARY KEY (identity), 
	CONSTRAINT fk_source_file_drawer FOREIGN KEY(drawer) REFERENCES drawer (name)
);
INSERT INTO "source_file" VALUES(X'0E35E0F234C4D4C8FADCD7D45FCE6C44','0001-cards');
CREATE TABLE switch (
	dependency_id VARCHAR NOT NULL, 
	letter VARCHAR NOT NULL, 
	position INTEGER NOT NULL, 
	value VARCHAR NOT NULL, 
	CONSTRAINT pk_switch PRIMARY KEY (dependency_id, letter), 
	CONSTRAINT fk_switch_dependency_id FOREIGN KEY(dependency_id) REFERENCES dependency (id) ON DELETE CASCADE
);
INSERT INTO "switch" VALUES('1','c',0,'library.ctl');
INSERT INTO "switch" VALUES('1','b',1,'$');
INSERT INTO "switch" VALUES('1','n',2,'500');
INSERT INTO "switch" VALUES('2','c',0,'dec.ctl');
INSERT INTO "switch" VALUES('3','c',0,'fform.ctl');
INSERT INTO "switch" VALUES('4','c',0,'umarc.ctl');
CREATE INDEX ix_card_id_drawer ON card_id (drawer, ordinal);
CREATE INDEX ix_review_card_id ON review (card_id);
COMMIT;
