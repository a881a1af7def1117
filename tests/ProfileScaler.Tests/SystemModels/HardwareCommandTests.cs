using System.Text.Json;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.SystemModels;

public sealed class HardwareCommandTests : IDisposable
{
    private static readonly double LogInverseAlpha = Math.Log(20);

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    // The software of b may always fail, so the system fails whenever a does.
    [Fact]
    public void Hardware_beside_untested_software_counts_in_full()
    {
        var result = Bound("1oo2(a, b)", "a,3000\nb,0", "a,0.01\nb,0.01").Json;

        Assert.Equal(0.01 + (0.99 * LogInverseAlpha / 3000), result.Number("bound"), 1e-15);
        Assert.Equal(1e-4, result.Number("hardwareAlone"), 1e-15);
        Assert.Equal(LogInverseAlpha / 3000, result.Number("softwareAlone"), 1e-15);
    }

    [Fact]
    public void Identical_components_share_their_software_but_not_their_hardware()
    {
        var result = Bound("2oo3(a, b, c)", "a,1000\nb,1000\nc,1000", "c,0.3\nb,0.2\na,0.1", "--identical", "a,c").Json;

        // Two or three of the three fail. The software of b has 1000 tests, and that of a and c has 2000.
        const double Hardware = 0.02 + 0.03 + 0.06 - (2 * 0.006);
        Assert.Equal(Hardware, result.Number("hardwareAlone"), 1e-15);
        Assert.Equal(Hardware + ((1 - Hardware) * LogInverseAlpha / 2000), result.Number("bound"), 1e-15);
    }

    [Fact]
    public void A_component_is_hardware_only_when_declared_so_and_not_for_want_of_tests()
    {
        const string Model = "series(power, plc)";
        var undeclared = Bound(Model, "plc,3000", "power,1e-4\nplc,0");
        Assert.Equal(1, undeclared.Json.Number("bound"));
        Assert.Contains("--software", undeclared.Error, StringComparison.Ordinal);

        var declared = Bound(Model, "plc,3000", "power,1e-4\nplc,0", "--software", "plc");
        Assert.Equal(1e-4 + (0.9999 * LogInverseAlpha / 3000), declared.Json.Number("bound"), 1e-15);
        Assert.Equal("power", Assert.Single(declared.Json.Items("hardwareOnly")).GetString());
        Assert.Empty(declared.Error);
    }

    [Fact]
    public void A_hardware_channel_beside_a_software_one_multiplies_its_bound()
    {
        var result = Bound("1oo2(relay, plc)", "plc,3000", "relay,1e-3\nplc,0", "--software", "plc").Json;

        Assert.Equal(1e-3 * LogInverseAlpha / 3000, result.Number("bound"), 1e-18);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("nMin").ValueKind);
        Assert.Equal(0, result.Number("softwareAlone"));
    }

    [Fact]
    public void The_summary_and_a_saved_result_state_the_bound_and_the_independence()
    {
        var table = scratch.Write("both.csv", "component,tests,probability\na,3000,1%\nb,0,1%");
        string[] command = ["bound", "system", "1oo2(a, b)", "--tests", table, "--hardware", table];
        var saved = scratch.Write("saved.json", Command.Run([.. command, "--json"]).Succeeded().Output);
        Command.Run("report", "--result", saved, "--out", scratch["report.html"]).Succeeded();

        string[] outputs = [Command.Run(command).Unwrapped, File.ReadAllText(scratch["report.html"])];
        Assert.All(outputs, text =>
            Assert.Matches(@"(?s)together, is at most 0\.011.*Hardware alone.*independent of", text)
        );
    }

    [Theory]
    [InlineData("a,0.1", "", "no probability of hardware failure for 'b'")]
    [InlineData("a,0.1\nb,2", "", "line 3: the probability is above 1")]
    [InlineData("a,0.1\nb,-1", "", "negative")]
    [InlineData("a,0\nb,0", "--software a", "'b' has tests")]
    [InlineData("a,0\nb,0", "--software a,z", "--software names 'z'")]
    [InlineData("a,0\nb,0", "--software ,", "at least one")]
    [InlineData("a,0\nb,0", "--software a --identical a,b", "'b' runs software")]
    public void Input_that_could_lower_the_bound_is_refused(string hardware, string flags, string cause) =>
        Bound("1oo2(a, b)", "a,10\nb,10", hardware, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Refused(cause);

    [Fact]
    public void Software_cannot_be_named_without_hardware() =>
        Command.Run("bound", "system", "1oo2(a, b)", "--tests", Tests("a,1"), "--software", "a").Refused("--hardware");

    [Fact]
    public void An_open_psa_file_gives_its_constants_and_a_table_takes_their_place()
    {
        var model = OpenPsa("<label>Pump</label><float value='2.5E-01'/>");
        Assert.Equal(0.025, FromModel(model).Json.Number("hardwareAlone"), 1e-15);
        Assert.Equal(0.05, Bound(model, "a,9", "Pump,0.5", "--hardware", model).Json.Number("hardwareAlone"), 1e-15);
    }

    [Theory]
    [InlineData("", "no probability of hardware failure for 'b'")]
    [InlineData("<float value='1.5'/>", "from 0 to 1")]
    [InlineData("<float value='0,5'/>", "from 0 to 1")]
    [InlineData("<exponential><float value='1e-6'/><system-mission-time/></exponential>", "not a plain <float>")]
    public void An_open_psa_value_that_is_no_probability_needs_a_row(string expression, string cause)
    {
        var model = OpenPsa(expression);
        FromModel(model).Refused(cause);
        Assert.Equal(0.05, Bound(model, "a,9", "b,0.5", "--hardware", model).Json.Number("hardwareAlone"), 1e-15);
    }

    [Fact]
    public void A_common_cause_group_is_never_taken_as_independent_hardware()
    {
        const string Group =
            "<define-CCF-group name='g' model='beta-factor'><members><basic-event name='a'/><basic-event name='b'/>"
            + "</members></define-CCF-group>";
        var model = OpenPsa("", Group);

        Bound(model, "a,9", "a,0.1\nb,0.1").Refused("'a' and 'b' in a common-cause group");
        Assert.Equal(LogInverseAlpha / 9, Bound(model, "a,9", "a,0\nb,0").Json.Number("bound"), 1e-15);
    }

    private string OpenPsa(string insideB, string more = "") =>
        scratch.Write(
            "model.xml",
            "<opsa-mef><define-gate name='top'><and><event name='a'/><event name='b'/></and></define-gate>"
                + "<define-basic-event name='a'><float value='0.1'/></define-basic-event>"
                + $"<define-basic-event name='b'>{insideB}</define-basic-event>{more}</opsa-mef>"
        );

    private Outcome FromModel(string model) =>
        Command.Run("bound", "system", model, "--tests", Tests("a,9"), "--hardware", model, "--json");

    private Outcome Bound(string model, string tests, string hardware, params string[] more)
    {
        var table = scratch.Write("hardware.csv", $"component,probability\n{hardware}");
        return Command.Run(["bound", "system", model, "--tests", Tests(tests), "--hardware", table, "--json", .. more]);
    }

    private string Tests(string rows) => scratch.Write("tests.csv", $"component,tests\n{rows}");
}
