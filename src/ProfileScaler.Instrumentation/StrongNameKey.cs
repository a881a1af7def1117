using System.Security.Cryptography;
using Mono.Cecil;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Instrumentation;

/// <summary>A <c>.snk</c> key pair, for signing again the assemblies that it signed before.</summary>
internal sealed class StrongNameKey
{
    // A strong name's public key is a header, then the same modulus as the key pair's blob.
    private const int PublicKeyHeader = 32;
    private const int KeyPairHeader = 20;

    private readonly byte[] blob;

    public StrongNameKey(string path)
    {
        blob = InputFile.ReadAllBytes(path);
        try
        {
            using var rsa = new RSACryptoServiceProvider();
            rsa.ImportCspBlob(blob);
            _ = rsa.ExportParameters(includePrivateParameters: true);
        }
        catch (Exception cause)
            when (cause
                    is CryptographicException
                        or ArgumentException
                        or IndexOutOfRangeException
                        or PlatformNotSupportedException
            )
        {
            throw new BadInputException(
                $"{path} is not a strong-name key pair. Name the .snk file that the build signs with.",
                cause
            );
        }
    }

    /// <summary>The key, if it is this assembly's. Any other key would change the assembly's identity.</summary>
    public byte[]? BlobFor(AssemblyNameDefinition assembly) =>
        assembly.PublicKey.Length > PublicKeyHeader
        && blob.AsSpan(KeyPairHeader).StartsWith(assembly.PublicKey.AsSpan(PublicKeyHeader))
            ? blob
            : null;
}
