using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Gives each method of one module a key, which is a hash of its name and code. Counts are matched by key, so they
/// follow a method from build to build, and do not land on code that has changed.
/// </summary>
/// <remarks>
/// The text that is hashed leaves out what an edit elsewhere would alter: metadata tokens, and the serial numbers in
/// generated names. Keys are stored in profiles, so any change to that text stops older profiles from matching.
/// </remarks>
internal sealed class MethodKeys(MemberNames names)
{
    /// <summary>How many bytes of the SHA-256 hash a key keeps.</summary>
    private const int KeyBytes = 8;

    private readonly HashSet<string> taken = [];

    /// <summary>The text of the method in hand, in UTF-8.</summary>
    private readonly ArrayBufferWriter<byte> text = new();

    /// <summary>Gives a method a key that no earlier method has.</summary>
    /// <param name="method">The method.</param>
    /// <param name="owner">The method that holds its source, which for most methods is itself.</param>
    public string Assign(MethodBlocks method, MethodDefinition owner)
    {
        text.ResetWrittenCount();
        WriteHeading(method.Method, owner);
        WriteCode(method);
        WriteClauses(method.Method.Body);
        var key = Hash(text.WrittenSpan);

        // Identical lambdas in one method have the same text. Hashing again tells them apart by their order.
        while (taken.Contains(key))
        {
            key = Hash(Encoding.UTF8.GetBytes(key));
        }

        taken.Add(key);
        return key;
    }

    private static string Hash(ReadOnlySpan<byte> bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(bytes), 0, KeyBytes);

    private void WriteHeading(MethodDefinition method, MethodDefinition owner)
    {
        Write(MemberNames.WithoutSerialNumbers(names.SignatureOf(owner)));
        text.Write("\n"u8);
        Write(MemberNames.WithoutSerialNumbers(names.SignatureOf(method)));

        var localTypes = method.Body.Variables.Select(local => Signatures.Of(local.VariableType));
        Write(string.Join(',', localTypes.Select(MemberNames.WithoutSerialNumbers)));
    }

    // Each block has its own line, so the same code cut into other segments gets another key.
    private void WriteCode(MethodBlocks method)
    {
        foreach (var block in method.Blocks)
        {
            text.Write("\n"u8);
            foreach (var instruction in block.Code)
            {
                Write(instruction.OpCode.Name);
                text.Write(" "u8);
                WriteOperand(instruction.Operand);
                text.Write(";"u8);
            }
        }
    }

    private void WriteClauses(MethodBody body)
    {
        foreach (var clause in body.ExceptionHandlers)
        {
            Write($"{clause.HandlerType} {clause.TryStart.Offset} {clause.TryEnd?.Offset} ");
            Write($"{clause.HandlerStart.Offset} ");
            WriteOperand(clause.CatchType);
        }
    }

    private void WriteOperand(object? operand)
    {
        if (operand is MemberReference member)
        {
            text.Write(names.StableNameOf(member).Utf8);
        }
        else if (operand is not null)
        {
            Write(OperandText(operand));
        }
    }

    private static string? OperandText(object operand) =>
        operand switch
        {
            Instruction target => target.Offset.ToString(CultureInfo.InvariantCulture),
            Instruction[] targets => string.Join(',', targets.Select(target => target.Offset)),
            ParameterDefinition parameter => parameter.Index.ToString(CultureInfo.InvariantCulture),
            _ => Convert.ToString(operand, CultureInfo.InvariantCulture),
        };

    private void Write(string? more) => Encoding.UTF8.GetBytes(more, text);
}
