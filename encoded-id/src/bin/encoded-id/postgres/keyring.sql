BEGIN ISOLATION LEVEL READ COMMITTED;

-- The functions that users call go in the current schema, or else in `public`. That schema is not
-- searched, as another role may have put a function there to be called in place of a built-in one.
DO $do$
DECLARE
    schema pg_catalog.name := pg_catalog.current_schema();
    old_path pg_catalog.text := pg_catalog.current_setting('search_path');
BEGIN
    SET LOCAL search_path = pg_catalog, pg_temp;
    PERFORM set_config('encoded_id.old_path', old_path, true);
    PERFORM set_config('encoded_id.schema', quote_ident(CASE WHEN schema !~ '^pg_' THEN schema ELSE 'public' END), true);
    -- Several servers may run this script as they start.
    PERFORM pg_advisory_xact_lock(hashtext('encoded_id_private'));
END $do$;

DO $do$
DECLARE
    revocation text;
BEGIN
    IF to_regclass('encoded_id_private.secrets') IS NOT NULL THEN
        RETURN;
    END IF;
    IF to_regnamespace('encoded_id_private') IS NULL THEN
        CREATE SCHEMA encoded_id_private;
    END IF;
    -- It has no CHECK, because the error would show the secret.
    CREATE TABLE encoded_id_private.secrets (comment text, number integer PRIMARY KEY, secret bytea);
    -- Both keep the secrets from a role that may read every table, such as pg_read_all_data.
    ALTER TABLE encoded_id_private.secrets ENABLE ROW LEVEL SECURITY, ALTER secret SET STATISTICS 0;
    -- Undo what ALTER DEFAULT PRIVILEGES has granted.
    FOR revocation IN
        SELECT format('REVOKE ALL ON %s FROM %s', object, coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC'))
        FROM (
            SELECT 'SCHEMA encoded_id_private', nspacl FROM pg_namespace WHERE nspname = 'encoded_id_private'
            UNION ALL
            SELECT 'encoded_id_private.secrets', relacl FROM pg_class WHERE oid = 'encoded_id_private.secrets'::regclass
        ) AS created (object, acl), aclexplode(acl)
        WHERE grantee <> grantor
    LOOP
        EXECUTE revocation;
    END LOOP;
END $do$;

