using ProfileScaler.Profiles;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

/// <summary>
/// A repository with a test and a field profile of 100 demands each. Their three methods are of one length, and the
/// field runs them 1, 2 and 100 times as often as the tests do. The last is in the assembly Log.
/// </summary>
internal sealed class ConfiguredFolder : IDisposable
{
    public const string Compare = "compare --test @test.psprof --field @field.psprof";

    public ConfiguredFolder()
    {
        Directory.CreateDirectory(Scratch[".git"]);
        Scratch.Save("test.psprof", Shop(add: 100, line: 50, log: 1));
        Scratch.Save("field.psprof", Shop(add: 100, line: 100, log: 100));
    }

    public ScratchFolder Scratch { get; } = new();

    public string Configure(string json) => Scratch.Write("profilescaler.json", json);

    /// <summary>Runs a command line from a subfolder. A word that starts with @ is a path in the repository.</summary>
    public Outcome Run(string line, string from = ".")
    {
        var words = line.Split(' ').Select(word => word.StartsWith('@') ? Scratch[word[1..]] : word);
        return Command.RunFrom(Directory.CreateDirectory(Scratch[from]).FullName, [.. words]);
    }

    public void Dispose() => Scratch.Dispose();

    private static Profile Shop(long add, long line, long log) =>
        Recordings.Of(
            100,
            Recordings.Build("Shop", ("Shop.Cart.Add", add), ("Shop.Cart.Line.Total", line)),
            Recordings.Build("Log", ("Log.Writer.Write", log))
        );
}
