using FsCheck.Xunit;
using McCub.Properties;

// Every property draws the same cases on every run.
[assembly: Properties(Replay = "20190611,4057", QuietOnSuccess = true, Arbitrary = [typeof(Dice)])]
