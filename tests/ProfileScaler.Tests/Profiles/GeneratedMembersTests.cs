using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Profiles;

public sealed class GeneratedMembersTests
{
    [Theory]
    [InlineData("/src/App/Log.g.cs", true)]
    [InlineData(@"C:\src\App\Form1.Designer.cs", true)]
    [InlineData(@"C:\src\App\obj\Debug\net10.0\Gen\Gen.Mapper\Orders.cs", true)]
    [InlineData("/src/artifacts/obj/App/release_net10.0/Gen/Gen.Mapper/Orders.cs", true)]
    [InlineData("/src/App/Log.cs", false)]
    [InlineData("/home/obj/src/App/Big.cs", false)]
    public void A_file_is_known_by_its_name_or_its_folder(string path, bool isGenerated)
    {
        var map = new AssemblyMap("App", [Method("A.Run")]) { Documents = [new SourceDocument(path, null)] };

        Assert.Equal(isGenerated ? "A.Run" : null, new GeneratedMembers(map).Of(map.Methods[0]));
    }

    [Fact]
    public void A_regex_matcher_and_its_helpers_belong_to_the_member_that_declares_it()
    {
        const string Generated = "System.Text.RegularExpressions.Generated";
        MethodMap[] methods =
        [
            Method("App.Codes.get_Mail"),
            Method($"{Generated}.Mail_0..ctor"),
            Method($"{Generated}.Mail_0.RunnerFactory.Runner.Scan", $"{Generated}.Utilities.IsWordChar"),
            Method($"{Generated}.Utilities.IsWordChar"),
        ];
        var map = new AssemblyMap("App", [.. methods]) { Documents = [new("RegexGenerator.g.cs", null)] };

        Assert.All(methods, method => Assert.Equal("App.Codes.get_Mail", new GeneratedMembers(map).Of(method)));
    }

    [Fact]
    [BuildsPrograms]
    public void A_marked_member_is_one_hole_after_the_users_own_and_keeps_its_share()
    {
        const string Source = """
            Console.WriteLine(args.Length > 5 ? Map.Name(args.Length) : "");
            [System.CodeDom.Compiler.GeneratedCode("tool", "1")]
            static class Map
            {
                public static string Name(int code)
                {
                    if (code == 6) return "six";
                    if (code == 7) return "seven";
                    return Other(code);
                }

                static string Other(int code)
                {
                    if (code == 8) return "eight";
                    return "many";
                }
            }
            """;
        using var scratch = new ScratchFolder();
        var profile = TestProgram.Record(TestProgram.FromText(scratch, Source).InstrumentIn(scratch.Root)).Profile;

        var holes = Command.Run("recommend", "--test", scratch.Save("p.psprof", profile), "--json").Json.Items("holes");

        Assert.Equal([null, "Map.Name"], holes.Select(hole => hole.Text("generatedMember")));
        Assert.Equal(5, holes.Last().Number("length"), 1e-6);
        Assert.True(holes.Last().Number("share") > holes.First().Number("share"));
    }

    private static MethodMap Method(string name, params string[] callees)
    {
        var segment = new Segment
        {
            Length = 1,
            Statements = [new Statement(0, new SourceSpan(1, 1, 1, 2), StatementRole.Start)],
            Calls = [.. callees.Select(callee => new Call(callee))],
        };
        return new MethodMap(name, name, name, [segment]);
    }
}
