using MimeKit;

namespace Libraries.Workloads;

internal static class MimeKitWorkload
{
    public static IEnumerable<string> Exercise()
    {
        var attachment = new MimePart("application", "octet-stream")
        {
            Content = new MimeContent(new MemoryStream(Sample.Log)),
            ContentTransferEncoding = ContentEncoding.Base64,
            FileName = "Übersicht.log",
        };
        var body = new Multipart("mixed")
        {
            new TextPart("plain") { Text = "The inlet read 291 °C.\n" },
            attachment,
        };
        body.Boundary = "next-part";
        using var message = new MimeMessage
        {
            Subject = "Daily log: Δp within limits",
            Date = DateTimeOffset.UnixEpoch,
            MessageId = "log@example.org",
            Body = body,
        };
        message.From.Add(new MailboxAddress("Control room", "control@example.org"));
        message.To.AddRange(InternetAddressList.Parse("Shift: day@example.org, \"Night, late\" <night@example.org>;"));
        message.Prepare(EncodingConstraint.SevenBit);

        var wire = new MemoryStream();
        message.WriteToAsync(wire).GetAwaiter().GetResult();
        yield return Sample.Digest(wire.ToArray());

        wire.Position = 0;
        using MimeMessage received = MimeMessage.Load(wire);
        yield return $"{received.Subject} | {received.To} | {received.TextBody}";
        foreach (MimePart part in received.Attachments.OfType<MimePart>())
        {
            yield return $"{part.FileName} {Sample.Digest(Sample.ReadAll(part.Content!.Open()))}";
        }
    }
}
