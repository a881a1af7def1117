using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

/// <summary>Runs a copy of the tool that lacks the solver's native files, as on a platform that has none.</summary>
public sealed class MissingSolverTests(MissingSolverTests.ToolWithoutSolver tool)
    : IClassFixture<MissingSolverTests.ToolWithoutSolver>
{
    private const string Missing = "native library google-ortools-native cannot be loaded";

    [Fact]
    public void A_plan_for_a_system_says_what_is_missing()
    {
        var outcome = tool.Run("plan", "system", "2oo3(a, b, c)", "--budget", "30");

        outcome.Refused(Missing, "win-x64");
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public void A_system_is_still_bounded()
    {
        var tests = tool.Folder.Write("three.csv", "component,tests\na,400\nb,400\nc,500\n");

        Assert.Equal(800, tool.Run("bound", "system", "2oo3(a, b, c)", "--tests", tests, "--json").Json.Number("nMin"));
    }

    [Fact]
    public void A_system_that_is_too_large_for_a_diagram_says_what_is_missing()
    {
        // Cutsets that are drawn at random share no structure, so their diagram is huge in any order.
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(0, 100).Select(number => $"c{number}")];
        string RandomCutset(int _) => string.Join(' ', names.OrderBy(_ => random.Next()).Take(4));
        var model = tool.Folder.Write("large.txt", string.Join('\n', Enumerable.Range(0, 400).Select(RandomCutset)));
        var rows = names.Select(name => $"{name},100").Prepend("component,tests");
        var tests = tool.Folder.Write("large.csv", string.Join('\n', rows));

        tool.Run("bound", "system", model, "--tests", tests).Refused(Missing);
    }

    [Fact]
    public void The_analyses_of_profiles_still_work()
    {
        var profile = Repository.TestData("Formats/v2/collected.psprof");
        var report = tool.Folder["report.md"];

        tool.Run("report", "--test", profile, "--field", profile, "--candidate", profile, "--out", report).Succeeded();

        Assert.Contains("Sample", File.ReadAllText(report));
    }

    [Fact]
    [BuildsPrograms]
    public void The_library_throws_its_usual_exception_each_time()
    {
        const string Source = """
            using ProfileScaler.Reliability;
            var system = SystemModel.Read(["2oo3(a, b, c)"]);
            Action[] plans = [() => SystemPlanner.ForBudget(system, 30), () => SystemPlanner.ForTarget(system, 0.1)];
            foreach (var plan in plans)
            {
                try { plan(); }
                catch (ProfileScaler.Input.BadInputException error) { Console.WriteLine(error.Message); }
            }
            """;
        var program = TestProgram.FromText(tool.Folder, Source) with
        {
            References = [typeof(SystemPlanner).Assembly.Location, typeof(BadInputException).Assembly.Location],
        };

        var output = Outcome.OfDotnet(program.CompileTo(tool.Folder.Root)).Succeeded().Output;

        Assert.Equal(2, output.Split('\n').Count(line => line.Contains(Missing, StringComparison.Ordinal)));
    }

    /// <summary>The top folder of the build. The native files are in a folder below it.</summary>
    public sealed class ToolWithoutSolver : IDisposable
    {
        public ToolWithoutSolver()
        {
            var built = new DirectoryInfo(AppContext.BaseDirectory);
            foreach (var file in built.GetFiles("*.dll").Concat(built.GetFiles("profilescaler.*.json")))
            {
                file.CopyTo(Folder[file.Name]);
            }
        }

        internal ScratchFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();

        internal Outcome Run(params string[] arguments) =>
            Outcome.OfDotnet([Folder["profilescaler.dll"], .. arguments, "--no-config"]);
    }
}
