using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Profiles;

public sealed class ProfileFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_profile_reads_back_as_it_was_written()
    {
        long[] counts = [0, 127, 128, (1L << 32) + 1, long.MaxValue];
        var shop = Of(3, Build("Shop", [.. counts.Select(count => ($"M{count}", count))]));
        var written = shop.Plus(Of(4, Build("Tax", ("Rate", 8)))) with
        {
            Failures = 2,
            Complete = false,
            Labels = [new("site", "Zürich \"1\"\n")],
            DemandSources = DemandSources.Tests,
        };

        var read = ProfileFile.Read(scratch.Save("p.psprof", written));

        Assert.Equal(
            (7, 2, false, DemandSources.Tests),
            (read.Demands, read.Failures, read.Complete, read.DemandSources)
        );
        Assert.Equal(new Label("site", "Zürich \"1\"\n"), Assert.Single(read.Labels));
        Assert.Equal([.. counts, 8], read.Table().Rows.Select(row => row.Count!.Value));
        Assert.Equal(8 / 4.0, read.Row("Rate").Rate);
    }

    [Fact]
    public void A_profile_keeps_its_program_map()
    {
        var statement = new Statement(0, new SourceSpan(7, 9, 8, 30), StatementRole.Start);
        var method = new MethodMap(
            "k",
            "void Pay()",
            "Shop.Till.Pay",
            [
                new Segment
                {
                    Length = 1.5,
                    Statements = [statement],
                    Calls = [new Call("void Log()")],
                },
            ]
        )
        {
            IsDemand = true,
        };
        var map = new AssemblyMap("Shop", [method]) { Documents = [new SourceDocument("/src/Till.cs", "SHA256:00")] };

        var read = ProfileFile
            .Read(scratch.Save("p.psprof", Of(1, new AssemblyCounts(new PackedMap(map), [1], 1))))
            .Assemblies.Single()
            .Map;

        var segment = read.Methods.Single().Segments.Single();
        Assert.Equal(
            (1.5, statement, "void Log()"),
            (segment.Length, segment.Statements.Single(), segment.Calls.Single().Target)
        );
        Assert.Equal((map.Documents[0], true), (read.Documents.Single(), read.Methods[0].IsDemand));
    }

    [Fact]
    public void A_change_to_any_byte_or_a_cut_at_any_length_is_noticed()
    {
        var whole = File.ReadAllBytes(scratch.Save("p.psprof", Of(5, Build("Shop", ("Pay", 5)))));
        for (var at = 0; at < whole.Length; at++)
        {
            Assert.Contains("damaged", Refusal(whole[..at]));
            Assert.Contains("damaged", Refusal([.. whole[..at], (byte)(whole[at] ^ 1), .. whole[(at + 1)..]]));
        }

        Assert.Contains("damaged", Refusal([.. whole, 0]));
    }

    [Fact]
    public void A_later_format_asks_for_a_newer_tool()
    {
        using var stream = new MemoryStream();
        new EnvelopeWriter(stream, ProfileFile.Magic, version: 99).Finish();
        Assert.Contains("version 99, which needs a newer profilescaler", Refusal(stream.ToArray()));
    }

    [Fact]
    public void Counts_that_do_not_fit_their_map_are_refused() =>
        Assert.Contains(
            "do not fit",
            Refusal(
                File.ReadAllBytes(scratch.Save("p.psprof", Of(1, Build("Shop", ("Pay", 1)) with { Counts = [1, 2] })))
            )
        );

    [Fact]
    public void A_profile_is_known_by_its_content_under_any_name() =>
        Assert.Equal(5, SegmentTable.Read(scratch.Save("p.csv", Of(5, Build("Shop", ("Pay", 1))))).Demands);

    private string Refusal(byte[] bytes)
    {
        File.WriteAllBytes(scratch["bad.psprof"], bytes);
        return Assert.Throws<BadInputException>(() => SegmentTable.Read(scratch["bad.psprof"])).Message;
    }
}
