using ProfileScaler.Tests.Support;

[assembly: AssemblyFixture(typeof(ProfileScaler.Tests.Upcoming.FareRepository))]

namespace ProfileScaler.Tests.Upcoming;

/// <summary>
/// A small program in a repository, and edits of it. The field runs the inputs 0 to 99. The tests run 0 to 49, so the
/// line for inputs of 90 and more is old debt, which one field demand in ten runs.
/// </summary>
public sealed class FareRepository : IDisposable
{
    public const int OldDebtLine = 13;

    private const string Source = """
        for (var n = 0; n < int.Parse(args[0]); n++) Fare.Of(n);
        static class Fare
        {
            public static int Of(int n)
            {
                var fare = n * 2;
                if (n % 2 == 0)
                {
                    fare += 50;
                }
                if (n >= 90)
                {
                    fare -= 7;
                }
                return fare;
            }
            public static int Unused(int n)
            {
                return n * 11;
            }
        }
        """;

    /// <summary>The tests run lines 15, 16 and 20, but not one arm of 15 and of 20, nor the lambda in 16.</summary>
    private const string PartlyTested = """
        fare += n > 70 ? n * 3 : 1; // `<b>` | @all
        return Apply(n, x => x * 5) + fare;
        }
        static int Apply(int n, Func<int, int> late)
        {
        return n > 80 ? late(n) : n;
        """;

    private static readonly Dictionary<string, (string Old, string New)> Edits = new()
    {
        ["none"] = ("fare += 50", "fare += 50"),
        ["tested"] = ("fare += 50", "fare += 60"),
        ["untested"] = ("fare += 50;", "fare += 50;\nif (n > 70)\n{\nfare = Unused(fare);\n}"),
        ["old debt"] = ("fare -= 7", "fare -= 8"),
        ["unused"] = ("return n * 11;", "n += 3;\nreturn n * 12;"),
        ["in part"] = ("return fare;", PartlyTested),
        ["moved down"] = ("static class Fare", "// A comment\n\nstatic class Fare"),
    };

    private readonly ScratchFolder scratch = new();
    private readonly MadeOnce made = new();

    public string Field => Record("none", inputs: 100);

    public string Baseline => Record("none");

    /// <summary>The checkout that holds an edit. Its one file is <c>src/My Fares.cs</c>.</summary>
    public string Checkout(string edit) => scratch[$"{edit}/checkout"];

    /// <summary>Records the program after an edit, and returns the profile's path.</summary>
    public string Record(string edit, int inputs = 50)
    {
        var assembly = made.At(scratch[edit], folder =>
        {
            var text = Source.Replace(Edits[edit].Old, Edits[edit].New, StringComparison.Ordinal);
            var source = scratch.Write($"{edit}/checkout/src/My Fares.cs", text);
            Directory.CreateDirectory(Path.Combine(Checkout(edit), ".git"));
            return new TestProgram("App", source).InstrumentIn(folder, "Fare.Of");
        });
        return made.At(scratch[$"{edit}-{inputs}.psprof"], path =>
            Flow.RecordedProgram.Save(assembly, path, $"{inputs}")
        );
    }

    public void Dispose() => scratch.Dispose();
}
