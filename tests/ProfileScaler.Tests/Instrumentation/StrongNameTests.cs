using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using Microsoft.CodeAnalysis;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class StrongNameTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly RSACryptoServiceProvider key = new(2048);

    [Theory]
    [InlineData("no key")]
    [InlineData("own.snk")]
    [InlineData("other.snk")]
    public void An_assembly_keeps_its_identity_and_its_friends_and_is_signed_again_only_with_its_own_key(string keyFile)
    {
        using var other = new RSACryptoServiceProvider(2048);
        File.WriteAllBytes(scratch["other.snk"], other.ExportCspBlob(includePrivateParameters: true));
        File.WriteAllBytes(scratch["own.snk"], key.ExportCspBlob(includePrivateParameters: true));
        var publicKey = AssemblyName.GetAssemblyName(Signed("", "Probe").CompileTo(scratch["probe"])).GetPublicKey()!;
        var library = Signed(
                $$"""
                [assembly: System.Runtime.CompilerServices.InternalsVisibleTo("App, PublicKey={{Convert.ToHexString(
                    publicKey
                )}}")]
                static class Secret { internal static string Name() => typeof(Secret).Assembly.FullName; }
                """,
                "Library"
            )
            .CompileTo(scratch["plain"]);
        (Signed("Console.Write(Secret.Name());", "App") with { IsLibrary = false, References = [library] }).CompileTo(
            scratch["plain"]
        );

        Command
            .Run([
                "instrument",
                scratch["plain"],
                "--out",
                scratch["counted"],
                .. keyFile == "no key" ? [] : new[] { "--key", scratch[keyFile] },
            ])
            .Succeeded();
        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);

        Assert.Equal(
            (AssemblyName.GetAssemblyName(library).FullName, 1),
            (outcome.Succeeded().Output, profile.Calls("Secret::Name("))
        );
        Assert.True(HasValidSignature(library));
        Assert.Equal(keyFile == "own.snk", HasValidSignature(scratch["counted/Library.dll"]));
    }

    public void Dispose()
    {
        key.Dispose();
        scratch.Dispose();
    }

    private TestProgram Signed(string source, string name) =>
        TestProgram.FromText(scratch, source, name) with
        {
            IsLibrary = true,
            Options = options =>
                options.WithCryptoKeyFile(scratch["own.snk"]).WithStrongNameProvider(new DesktopStrongNameProvider()),
        };

    // The hash covers the headers, with their checksum as zero, and every section but for the signature (ECMA-335, II.6.2.1.3).
    private bool HasValidSignature(string path)
    {
        const int ChecksumOffset = 64,
            SectionHeaderSize = 40;
        var image = File.ReadAllBytes(path);
        var headers = new PEHeaders(new MemoryStream(image));
        var signature = headers.CorHeader!.StrongNameSignatureDirectory;
        Assert.True(headers.TryGetDirectoryOffset(signature, out var start));
        image.AsSpan(headers.PEHeaderStartOffset + ChecksumOffset, sizeof(uint)).Clear();
        var headersEnd =
            headers.PEHeaderStartOffset
            + headers.CoffHeader.SizeOfOptionalHeader
            + (SectionHeaderSize * headers.SectionHeaders.Length);
        byte[] signed =
        [
            .. image[..headersEnd],
            .. image[headers.SectionHeaders[0].PointerToRawData..start],
            .. image[(start + signature.Size)..],
        ];
        return key.VerifyData(
            signed,
            Enumerable.Reverse(image[start..(start + signature.Size)]).ToArray(),
            HashAlgorithmName.SHA1,
            RSASignaturePadding.Pkcs1
        );
    }
}
