using System.IO.Compression;
using Microsoft.CodeAnalysis.CSharp;
using ProfileScaler.Flow;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Exchange;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Input;

public sealed class InputLimitTests : IDisposable
{
    private const int Megabyte = 1 << 20;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("""{"name":"A"}""")]
    [InlineData("""{"name":"A","methods":[null]}""")]
    [InlineData(
        """{"name":"A","methods":[{"key":"k","signature":"s","name":"n","segments":[{"edges":[{"target":1}]}]}]}"""
    )]
    [InlineData(
        """{"name":"A","methods":[{"key":"k","signature":"s","name":"n","segments":[{"edges":[{"target":-1}]}]}]}"""
    )]
    [InlineData(
        """{"name":"A","methods":[{"key":"k","signature":"s","name":"n","segments":[{"statements":[{"document":0}]}]}]}"""
    )]
    [InlineData(
        """{"name":"A","methods":[{"key":"k","signature":"s","name":"n","segments":[{}],"loops":[{"document":3,"text":"for"}]}]}"""
    )]
    [InlineData("""{"name":"A","methods":[{"key":"k","signature":"s","name":"n","segments":[{"length":-1}]}]}""")]
    public void A_map_that_lacks_a_part_or_points_outside_itself_is_damaged(string json) =>
        Show(Zip(System.Text.Encoding.UTF8.GetBytes(json))).Refused("damaged", "points outside itself");

    [Fact]
    public void A_map_that_unpacks_beyond_the_limit_is_refused()
    {
        // A gzip file may be any number of members, one after another.
        var member = Zip(new byte[Megabyte]);
        Show([.. Enumerable.Repeat(member, 513).SelectMany(bytes => bytes)]).Refused("limit of 512 MB");
    }

    [Fact]
    public void A_Parquet_file_with_too_many_rows_is_refused()
    {
        OutputFile.Write(scratch["a.parquet"], stream => ParquetFile.Write([new(), new(), new()], stream));

        Assert.Equal(3, ParquetFile.Read(scratch["a.parquet"], mostRows: 3).Count);
        Assert.Contains(
            "limit of 2 rows",
            Assert.Throws<BadInputException>(() => ParquetFile.Read(scratch["a.parquet"], mostRows: 2)).Message
        );
    }

    [Fact]
    public void A_huge_limits_file_is_refused() => RefusedAt(64, "limits.json", path => LimitsFile.Read(path));

    [Fact]
    public void A_huge_dependency_manifest_is_refused() =>
        RefusedAt(64, "a.deps.json", _ => DependencyManifest.In(scratch.Root));

    [Theory]
    [InlineData("a.dll")]
    [InlineData("a.pdb")]
    public void A_huge_assembly_or_PDB_is_refused(string name)
    {
        var assembly = scratch.Write("a.dll", "MZ");
        RefusedAt(1024, name, _ => ImageKind.ReasonToSkip(assembly));
    }

    [Theory]
    [InlineData(900, true)]
    [InlineData(1100, false)]
    public void Source_that_nests_too_deep_is_left_out_with_a_warning(int terms, bool isRead)
    {
        List<string> warnings = [];
        var tree = CSharpSyntaxTree.ParseText(
            $"var sum = {string.Join('+', Enumerable.Repeat(1, terms))};",
            cancellationToken: TestContext.Current.CancellationToken
        );

        Assert.Equal(isRead, SourceNesting.WithinLimit(tree, warnings) is not null);
        Assert.Equal(isRead ? 0 : 1, warnings.Count);
    }

    private static byte[] Zip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            zip.Write(content);
        }

        return packed.ToArray();
    }

    private Outcome Show(byte[] map) =>
        Command.Run(
            "show",
            scratch.Save("a.psprof", new Profile([new AssemblyCounts(new PackedMap("id", map), [1], 0)], 1))
        );

    private void RefusedAt(long megabytes, string name, Action<string> read)
    {
        using (var file = File.Create(scratch[name]))
        {
            file.SetLength((megabytes * Megabyte) + 1);
        }

        Assert.Contains(
            $"{name} is larger than the limit of {megabytes} MB",
            Assert.Throws<BadInputException>(() => read(scratch[name])).Message
        );
    }
}
