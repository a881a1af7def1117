using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using ProfileScaler.Flow;
using ProfileScaler.Instrumentation;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

/// <summary>Programs whose field run enters or repeats code in ways that their test run never shows.</summary>
[BuildsPrograms]
public sealed class UnknownCallerTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("Callbacks", OptimizationLevel.Debug)]
    [InlineData("Callbacks", OptimizationLevel.Release)]
    [InlineData("Reflection", OptimizationLevel.Release)]
    [InlineData("Serving", OptimizationLevel.Release)]
    public void Each_line_has_the_maximum_in_its_comment_and_the_field_keeps_to_it(string name, OptimizationLevel build)
    {
        var source = Repository.TestData($"Rates/{name}.cs");
        var runs = TwoRuns.Of(
            (new TestProgram(name, source) { Build = build }).InstrumentIn(scratch["app"], "Service.Serve")
        );

        var worst = WorstCaseAnalysis.Analyze(runs.Test);

        TwoRuns.AssertMaximaAsCommented(worst, source);
        runs.AssertFieldIsWithin(worst);
    }

    [Fact]
    public void What_a_host_can_call_is_unbounded_until_one_limit_says_how_often()
    {
        var source = Repository.TestData("Rates/Library.cs");
        var library = (new TestProgram("Library", source) { IsLibrary = true }).CompileTo(scratch["plain"]);
        (new TestProgram("Host", Repository.TestData("Rates/Host.cs")) { References = [library] }).CompileTo(
            scratch["plain"]
        );
        Instrumenter.Instrument(
            new InstrumentationOptions(library, scratch["counted"]) { Demands = ["Service.Serve"] },
            TestContext.Current.CancellationToken
        );
        var runs = TwoRuns.Of(scratch["counted/Host.dll"]);

        var worst = WorstCaseAnalysis.Analyze(runs.Test);
        TwoRuns.AssertMaximaAsCommented(worst, source);
        runs.AssertFieldIsWithin(worst);

        // The host calls each method 5 times for each demand, and makes one more object at the start.
        worst.WriteLimits(scratch["limits.json"]);
        var file = JsonNode.Parse(File.ReadAllText(scratch["limits.json"]))!;
        file["limits"]!.AsArray().Single(entry => (string?)entry!["key"] == "outside calls into Library")!["limit"] =
            5.25;
        File.WriteAllText(scratch["limits.json"], file.ToJsonString());
        var limited = WorstCaseAnalysis.Analyze(
            runs.Test,
            options: new FlowOptions { Limits = LimitsFile.Read(scratch["limits.json"]) }
        );

        Assert.NotNull(limited.PathBound.Value);
        Assert.Equal(1 + 5.25, limited.Segments.Single(row => row.Segment.Method == "Service.Shared").MaxRate);
        runs.AssertFieldIsWithin(limited);
    }

    [Fact]
    public void A_call_can_reach_a_library_s_type_that_has_the_name_of_the_caller_s_own()
    {
        const string Library = """
            public class Meter
            {
                public int Read() => 1;
            }
            public static class Meters
            {
                public static Meter Make() => new();
                public static int ReadOne() => Make().Read();
            }
            """;
        const string App = """
            S.Serve(args[0] == "field");
            class Meter { public int Read() => 2; }
            static class S
            {
                public static int Serve(bool busy) =>
                    Meters.ReadOne() + (busy ? Meters.Make().Read() + Meters.Make().Read() : 0);
            }
            """;
        var library = (TestProgram.FromText(scratch, Library, "Library") with { IsLibrary = true }).CompileTo(
            scratch["plain"]
        );
        (TestProgram.FromText(scratch, App) with { References = [library] }).CompileTo(scratch["plain"]);
        Instrumenter.Instrument(
            new InstrumentationOptions(scratch["plain"], scratch["counted"]) { Demands = ["S.Serve"] },
            TestContext.Current.CancellationToken
        );
        var runs = TwoRuns.Of(scratch["counted/App.dll"]);

        var worst = WorstCaseAnalysis.Analyze(runs.Test);

        var reads = worst.Segments.Where(row => row.Segment.Method == "Meter.Read");
        Assert.Equal(3, reads.Single(row => Path.GetFileName(row.Segment.File) == "Library.cs").MaxRate);
        runs.AssertFieldIsWithin(worst);
    }

    [Fact]
    public void A_call_on_an_enum_or_a_struct_reaches_no_other_types_override()
    {
        const string Source = """
            S.Serve();
            enum Colour { Red }
            struct Size { public override string ToString() => "size"; }
            class Tag { public override string ToString() => Colour.Red.ToString() + new Size().ToString(); }
            class Box { public override string ToString() => "[" + Colour.Red.ToString(); }
            static class S { public static string Serve() => new Tag().ToString() + new Box().ToString(); }
            """;
        var runs = TwoRuns.Of(TestProgram.FromText(scratch, Source).InstrumentIn(scratch["app"], "S.Serve"));

        Assert.Equal(
            ["Calls Box.ToString()", "Calls Size.ToString()", "Calls Tag.ToString()"],
            WorstCaseAnalysis.Analyze(runs.Test).Unbounded.Select(limit => $"{limit.Kind} {limit.Key}").Order()
        );
    }

    [Fact]
    public void An_inherited_method_may_implement_an_interface_that_cannot_be_found()
    {
        var contract = TestProgram.FromText(scratch, "public interface IJob { void Run(); }", "Contract") with
        {
            IsLibrary = true,
        };
        var program = TestProgram.FromText(
            scratch,
            "class Base { public virtual void Run() { } } class Job : Base, IJob;"
        ) with
        {
            IsLibrary = true,
            References = [contract.CompileTo(scratch["elsewhere"])],
        };

        var map = Instrumentation.MapQueries.Map(program);

        Assert.Contains(new ProfileScaler.Profiles.Maps.Override("", "", "Base::Run():System.Void"), map.Overrides);
        Assert.Equal(["Contract"], map.References);
    }

    [Fact]
    public void FSharp_and_VB_keep_to_their_maximum_rates()
    {
        var folder = Repository.TestData("Rates/Languages");
        Outcome
            .OfDotnet(
                "build",
                Path.Combine(folder, "Basic"),
                "-nodeReuse:false",
                "--artifacts-path",
                scratch["build"],
                "-o",
                scratch["plain"]
            )
            .Succeeded();
        Command
            .Run("instrument", scratch["plain"], "--out", scratch["counted"], "--demand", "Service.Serve")
            .Succeeded();
        var runs = TwoRuns.Of(scratch["counted/Basic.dll"]);

        var worst = WorstCaseAnalysis.Analyze(runs.Test);

        TwoRuns.AssertMaximaAsCommented(worst, Path.Combine(folder, "Basic", "Service.vb"));
        TwoRuns.AssertMaximaAsCommented(worst, Path.Combine(folder, "Functional", "Rules.fs"));
        runs.AssertFieldIsWithin(worst);
    }
}
