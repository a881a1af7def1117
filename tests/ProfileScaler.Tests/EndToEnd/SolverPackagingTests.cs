using System.Reflection.PortableExecutable;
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
    public void The_tool_is_compiled_ahead_of_time_and_has_no_launcher_of_its_own()
    {
        using var image = new PEReader(File.OpenRead(Path.Combine(tool.Folder, "profilescaler.dll")));

        Assert.NotEqual(0, image.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size);
        Assert.Contains("Runner=\"dotnet\"", File.ReadAllText(Path.Combine(tool.Folder, "DotnetToolSettings.xml")));
    }
}
