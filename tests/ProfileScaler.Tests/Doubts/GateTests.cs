using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Doubts;

public sealed class GateTests : IDisposable
{
    private static readonly string[] Gates =
    [
        "compare --field @good.psprof --max-scale 1e9",
        "worst-case --max-scale 1e9",
        "report --out @report.md --max-scale 1e9",
    ];

    private static readonly string[] Roles = ["--test @bad.psprof", "--test @good.psprof --module @bad.psprof"];

    private readonly ScratchFolder scratch = new();

    public GateTests() => scratch.Save("good.psprof", DoubtedProfiles.Sound(50));

    public static MatrixTheoryData<string, string> GatesAndRoles => new(Gates, Roles);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(GatesAndRoles))]
    public void A_gate_fails_on_doubtful_evidence_unless_that_doubt_is_allowed(string gate, string role) =>
        Assert.All(["failures", "incomplete", "counted-twice"], doubt =>
        {
            scratch.Save("bad.psprof", DoubtedProfiles.With(doubt));

            var outcome = scratch.Run($"{gate} {role} --allow empty");

            Assert.Equal(1, outcome.ExitCode);
            Assert.Contains($"give --allow {doubt}", outcome.Error);
            scratch.Run($"{gate} {role} --allow empty --allow {doubt}").Succeeded();
        });

    [Theory]
    [MemberData(nameof(GatesAndRoles))]
    public void A_gate_refuses_empty_evidence_unless_that_is_allowed(string gate, string role)
    {
        var sound = DoubtedProfiles.Sound(1);
        scratch.Save("bad.psprof", sound with { Assemblies = [sound.Assemblies[0] with { Counts = [0] }] });

        scratch.Run($"{gate} {role}").Refused("bad.psprof", "nothing to analyse");
        Assert.Contains("bad.psprof is empty", scratch.Run($"{gate} {role} --allow empty").Succeeded().Error);
    }

    [Fact]
    public void Tests_that_ran_only_code_outside_the_scope_are_empty()
    {
        scratch.Write("test.csv", "segment,length,count\na,10,0\nb,90,0\nother,1,5\n");
        scratch.Write("field.csv", "segment,length,rate\na,10,1\nb,90,0\n");

        scratch.Run("compare --test @test.csv --test-demands 1 --field @field.csv --max-scale 1").Refused("None of");
    }

    [Fact]
    public void A_live_field_profile_passes_and_an_unknown_name_is_refused()
    {
        scratch.Save("live.psprof", DoubtedProfiles.With("incomplete"));
        const string Line = "compare --test @good.psprof --field @live.psprof --max-scale 1";

        scratch.Run(Line).Succeeded();
        scratch.Run($"{Line} --allow all").Refused("--allow takes", "counted-twice", "'all'");
    }

    [Theory]
    [InlineData("failures")]
    [InlineData("Failed")]
    public void A_column_of_failures_fails_the_gate_and_withholds_the_confidence_bound(string column)
    {
        scratch.Write("bad.csv", $"segment,length,count,max_rate,{column}\na,1,9,1,2\nb,1,5,1,\nc,1,5,1,1\n");
        scratch.Write("good.csv", $"segment,length,count,{column}\na,1,8,0\nb,1,5,0\nc,1,5,0\n");
        const string Compare = "compare --test-demands 10 --field @good.csv --field-demands 10";

        Assert.Equal(1, scratch.Run($"{Compare} --test @bad.csv --max-scale 9").ExitCode);
        scratch.Run($"{Compare} --test @good.csv --max-scale 9").Succeeded();
        Assert.All(["--test @bad.csv", "--test @good.csv --module @bad.csv"], role =>
        {
            var reasons = scratch.Run($"{Compare} {role} --json").Json.GetProperty("reasons");
            Assert.Contains("bad.csv records 3 failures", reasons.GetProperty("confidenceBound").GetString());
        });
        Assert.Contains("3 failures", scratch.Run("worst-case --test @bad.csv --test-demands 10 --json").Warnings());
        scratch.Write("vague.csv", $"segment,length,count,{column}\na,1,8,some\n");
        scratch.Run("show @vague.csv").Refused("'some'");
    }
}
