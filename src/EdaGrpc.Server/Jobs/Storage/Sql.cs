using System.Data.Common;
using System.Globalization;
using Google.Protobuf;

namespace EdaGrpc.Server.Jobs.Storage;

/// <summary>
/// Runs statements that SQLite and PostgreSQL both take. Every value in an interpolated statement becomes a parameter;
/// only a <see cref="Fragment"/> becomes SQL.
/// </summary>
internal sealed class Sql(DbConnection connection, DbTransaction? transaction, CancellationToken cancellation)
{
    /// <returns>The number of rows changed.</returns>
    public async Task<int> ExecuteAsync(FormattableString statement)
    {
        await using var command = Command(statement);
        return await command.ExecuteNonQueryAsync(cancellation);
    }

    public async Task<List<T>> QueryAsync<T>(FormattableString statement, Func<DbDataReader, T> read)
    {
        await using var command = Command(statement);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<T> rows = [];
        while (await reader.ReadAsync(cancellation))
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public async Task<long> NumberAsync(FormattableString statement) =>
        (await QueryAsync(statement, row => row.GetInt64(0))).Single();

    public async Task<T> InTransactionAsync<T>(Func<Sql, Task<T>> work)
    {
        await using var begun = await connection.BeginTransactionAsync(cancellation);
        var result = await work(new Sql(connection, begun, cancellation));
        await begun.CommitAsync(cancellation);
        return result;
    }

    private DbCommand Command(FormattableString statement)
    {
        var command = connection.CreateCommand();
        command.Transaction = transaction;
        command.CommandText = string.Format(CultureInfo.InvariantCulture, statement.Format, [.. statement.GetArguments().Select(Placeholder)]);
        return command;

        object Placeholder(object? value, int index)
        {
            if (value is Fragment fragment)
            {
                return fragment.Text;
            }

            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{index}", value switch
            {
                null => DBNull.Value,
                JobState state => (int)state,
                DateTimeOffset time => time.ToUnixTimeMilliseconds(),
                IMessage message => message.ToByteArray(),
                _ => value,
            });
            command.Parameters.Add(parameter);
            return parameter.ParameterName;
        }
    }

    /// <summary>Our own SQL. Never make one from a caller's text.</summary>
    internal sealed record Fragment(string Text);
}
