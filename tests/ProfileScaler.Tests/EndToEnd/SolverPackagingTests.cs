using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

[Collection(typeof(WithInstalledTool))]
[BuildsPrograms]
public sealed class SolverPackagingTests(InstalledTool tool) : IDisposable
{
    private const string Tree = """
        <opsa-mef><define-fault-tree name="Trip">
          <define-gate name="top"><or><basic-event name="breaker"/><gate name="sensors"/></or></define-gate>
          <define-gate name="sensors"><atleast min="2"><basic-event name="a"/><basic-event name="b"/><basic-event name="c"/></atleast></define-gate>
          <define-basic-event name="breaker"/><define-basic-event name="a"/><define-basic-event name="b"/><define-basic-event name="c"/>
        </define-fault-tree></opsa-mef>
        """;

    private readonly ScratchFolder work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_installed_tool_plans_a_fault_tree_and_the_solver_prints_nothing()
    {
        // 1,001 tests of the breaker, and 501, 501 and 500 of the sensors.
        var outcome = tool.Run(work, "plan", "system", work.Write("trip.xml", Tree), "--budget", "2503", "--json");

        Assert.Equal((0.4, 1001), (outcome.Json.Number("cutsetFraction"), outcome.Json.Number("nMin")));
    }

    [Fact]
    public void The_package_holds_the_solver_of_one_platform() =>
        Assert.Single(Directory.GetFiles(tool.Folder, "*google-ortools-native*", SearchOption.AllDirectories));

    [Fact]
    public void Only_a_command_that_needs_the_solver_loads_it()
    {
        foreach (
            var file in Directory
                .GetFiles(tool.Folder)
                .Where(file => !Path.GetFileName(file).Contains("ortools", StringComparison.OrdinalIgnoreCase))
        )
        {
            File.Copy(file, work[Path.GetFileName(file)]);
        }

        var (tree, tests) = (
            work.Write("trip.xml", Tree),
            work.Write("tests.csv", "component,tests\nbreaker,900\na,400\nb,400\nc,400\n")
        );

        Assert.Equal(
            800,
            Outcome
                .OfDotnet(work["profilescaler.dll"], "bound", "system", tree, "--tests", tests, "--json")
                .Json.Number("nMin")
        );
        Assert.Contains(
            "Google.OrTools",
            Outcome.OfDotnet(work["profilescaler.dll"], "plan", "system", tree, "--budget", "10").Error
        );
    }
}
