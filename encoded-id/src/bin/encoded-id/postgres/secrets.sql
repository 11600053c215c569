-- Until COMMIT, the functions go on using the old secrets.
LOCK TABLE encoded_id_private.secrets IN EXCLUSIVE MODE;
DELETE FROM encoded_id_private.secrets;
-- If COPY fails, psql may take its rows for statements. Each is a comment, so that none is sent.
COPY encoded_id_private.secrets (comment, number, secret) FROM STDIN;
{rows}\.

COMMIT;
