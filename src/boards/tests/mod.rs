mod generators;
mod play;
mod shrink;
