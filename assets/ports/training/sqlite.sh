sqlite3 library.db <<'END'
CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT UNIQUE, born INTEGER);
CREATE TABLE book (id INTEGER PRIMARY KEY, author INTEGER REFERENCES author, title TEXT NOT NULL, price REAL, cover BLOB);
CREATE INDEX book_title ON book (title);
INSERT INTO author SELECT value, format('%s %d', char(65 + value % 26, 97 + value / 26 % 26), value), 1800 + value * 13 % 200
  FROM generate_series(1, 3000);
WITH RECURSIVE shelf(n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM shelf LIMIT 15000)
  INSERT INTO book SELECT NULL, 1 + n * 17 % 3000, 'Volume ' || (n * 611 % 9973) || ' of ' || quote(n), n % 400 / 8.0, zeroblob(n % 60) FROM shelf;
CREATE INDEX book_author ON book (author, price);
SELECT born / 10, count(*), avg(price), total(length(title)), min(title), max(price) FROM book, author ON author = author.id GROUP BY 1;
SELECT upper(substr(title, 1, 9)), replace(name, ' ', '_'), round(price * 1.2, 1) FROM author LEFT JOIN book ON author = author.id
  WHERE title LIKE 'vol%7 %' OR name GLOB 'B*' ORDER BY price DESC, name;
SELECT DISTINCT CASE WHEN price BETWEEN 5 AND 20 THEN CAST(price AS INTEGER) ELSE coalesce(NULL, title) END FROM book
  WHERE author IN (SELECT id FROM author WHERE born > 1900);
SELECT id, rank() OVER (PARTITION BY born ORDER BY name), (SELECT sum(price) FROM book WHERE author = author.id) FROM author;
BEGIN;
UPDATE book SET title = title || ', revised', price = price - 1 WHERE author % 4 = 1;
DELETE FROM book WHERE price > 35;
INSERT OR REPLACE INTO author SELECT id, name || '.', born FROM author;
COMMIT;
PRAGMA integrity_check;
END
