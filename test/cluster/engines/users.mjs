// The users of a secured node: one for each role, by the role's name, and `admin`, who may do everything.
export const getCredentials = (username) => ({ username, password: `${username}-password` });

export const toBasicAuthorization = ({ username, password }) => `Basic ${btoa(`${username}:${password}`)}`;

export const ADMIN_HEADERS = { authorization: toBasicAuthorization(getCredentials("admin")) };
