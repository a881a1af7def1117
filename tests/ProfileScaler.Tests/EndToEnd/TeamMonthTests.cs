using System.Diagnostics;
using System.Text.Json;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Requests;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

/// <summary>
/// A team releases a service, records it in use, and then checks three pull requests against that use.
/// </summary>
[BuildsPrograms]
public sealed class TeamMonthTests(BuildPackage package)
{
    private const string Pricing = "WebShop/Pricing.cs";

    private const string Settings = """
        {
          "demands": ["WebShop.Shop.Serve"],
          "gates": { "maxNewUntested": "0.1%", "maxBoundIncrease": "25%" }
        }
        """;

    [Fact]
    public async Task Only_the_untested_edit_of_hot_code_fails_and_it_names_its_line()
    {
        Assert.SkipUnless(TeamRepository.HasGit, "This test needs git.");
        using var team = new TeamRepository();
        package.AddTo(team["WebShop/WebShop.csproj"]);
        team.Write("profilescaler.json", Settings);
        team.Commit("Release");

        await RecordTheField(team, PublishAsOneFile(team));
        RecordTests(team, "main");

        CheckAWellTestedEdit(team);
        CheckAnUntestedEditOfHotCode(team);
        CheckAnEditOfUnusedCode(team);
    }

    /// <summary>Returns the program, copied to a folder that holds nothing else.</summary>
    private static string PublishAsOneFile(TeamRepository team)
    {
        string[] form = ["-p:PublishSingleFile=true", "--self-contained", "false", "-p:ProfileScaler=true"];
        BuildPackage.Publish(team.Root, ["WebShop", "-o", team.Artifact("published"), .. form]).Succeeded();

        var name = OperatingSystem.IsWindows() ? "WebShop.exe" : "WebShop";
        var deployed = Path.Combine(Directory.CreateDirectory(team.Artifact("server")).FullName, name);
        File.Copy(team.Artifact($"published/{name}"), deployed);
        return deployed;
    }

    /// <summary>Of 1,000 orders, half are for tea, a fifth have the coupon WELCOME, and a tenth have TENTH.</summary>
    private static async Task RecordTheField(TeamRepository team, string program)
    {
        string[] orders =
        [
            .. Enumerable.Range(1, 5).Select(units => $"item=tea&quantity={units}"),
            "item=kettle&quantity=12",
            "item=kettle&quantity=20",
            "item=mug&quantity=1&coupon=WELCOME",
            "item=mug&quantity=2&coupon=WELCOME",
            "item=mug&quantity=3&coupon=TENTH",
        ];
        using var service = new RunningService(new ProcessStartInfo(program), team.Artifact("counters"));
        var connections = new ParallelOptions { MaxDegreeOfParallelism = 16 };
        await Parallel.ForAsync(0, 1000, connections, async (order, _) =>
            await service.Expect($"/quote?{orders[order % orders.Length]}")
        );
        service.Stop();

        var collected = team.Run(
            "collect",
            team.Artifact("counters"),
            "--out",
            team.Artifact("field.psprof"),
            "--json"
        );
        Assert.Equal(1000, collected.Json.Number("demands"));
    }

    private static void CheckAWellTestedEdit(TeamRepository team)
    {
        team.Git("switch", "--create", "tested", "main");
        team.Edit(Pricing, "goods - 500", "goods - 600");
        team.Edit(Pricing, "BulkPercent", "DiscountPercent");
        team.Edit("WebShop.Tests/ShopTests.cs", "- 500", "- 600");

        var result = Check(team, "tested").Json;

        // The orders with TENTH are old debt. So is Main, which no test starts, and which ran once.
        Assert.InRange(result.Number("untestedShare"), 0.1, 0.11);
        Assert.Empty(result.GetProperty("change").Items("untestedLines"));
        Assert.Equal(0, result.GetProperty("change").Number("boundIncrease"));
    }

    private static void CheckAnUntestedEditOfHotCode(TeamRepository team)
    {
        const string Shipping = "        var shipping =";
        team.Git("switch", "--create", "untested", "main");
        team.Edit(
            Pricing,
            Shipping,
            "        if (goods > 1_000_000)\n        {\n            LINE\n        }\n\n" + Shipping
        );
        var line = team.Edit(Pricing, "LINE", "goods -= 1000;");

        var outcome = Check(team, "untested");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"Add tests that run Pricing.cs:{line}.", outcome.Error, StringComparison.Ordinal);

        Assert.Equal(
            1,
            team.Run(["report", .. ProfilesOf(team, "untested"), "--out", team.Artifact("pr.sarif")]).ExitCode
        );
        var results = JsonElement.Parse(File.ReadAllText(team.Artifact("pr.sarif"))).Items("runs")[0].Items("results");
        var warning = Assert.Single(results, result => result.Text("level") == "warning");
        var location = warning.Items("locations")[0].GetProperty("physicalLocation");
        Assert.Equal(Pricing, location.GetProperty("artifactLocation").Text("uri"));
        Assert.Equal(line, location.GetProperty("region").Number("startLine"));
    }

    private static void CheckAnEditOfUnusedCode(TeamRepository team)
    {
        team.Git("switch", "--create", "unused", "main");
        team.Edit(Pricing, ">= 100 => 15", ">= 100 => 20");
        team.Edit("WebShop/Shop.cs", "No such item.", "We do not sell that.");

        var change = Check(team, "unused").Json.GetProperty("change");

        Assert.Equal((0, 0), (change.Number("newUntestedShare"), change.Number("boundIncrease")));
    }

    private static Outcome Check(TeamRepository team, string branch)
    {
        team.Commit(branch);
        RecordTests(team, branch);
        return team.Run(["compare", .. ProfilesOf(team, branch), "--json"]);
    }

    private static void RecordTests(TeamRepository team, string branch) =>
        team.Run("test", "WebShop.Tests", "--configuration", "Release", "--out", team.Artifact($"{branch}.psprof"))
            .Succeeded();

    private static string[] ProfilesOf(TeamRepository team, string branch) =>
        [
            "--test",
            team.Artifact($"{branch}.psprof"),
            "--baseline",
            team.Artifact("main.psprof"),
            "--field",
            team.Artifact("field.psprof"),
        ];
}
