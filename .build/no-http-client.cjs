// Stands in for the HTTP client of tuf-js, which is given ours and so never calls its own.
module.exports = () => {
  throw new Error("tuf-js must fetch through clyde");
};
