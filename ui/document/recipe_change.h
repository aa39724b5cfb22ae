#pragma once

#include <QElapsedTimer>
#include <QUndoCommand>

#include "ui/document/document.h"

namespace depthlens::ui {

/// An entry of the undo history.
class RecipeChange : public QUndoCommand {
public:
    RecipeChange(Document& document, const QString& description, Recipe after, Document::Undo undo)
        : QUndoCommand(description),
          document_(document),
          before_(document.recipe()),
          after_(std::move(after)),
          undo_(undo) {
        since_last_.start();
    }

    void undo() override { document_.set_recipe(before_); }
    void redo() override { document_.set_recipe(after_); }
    int id() const override { return 1; }

    bool mergeWith(const QUndoCommand* command) override {
        constexpr int pause_ms = 800;
        const auto& next = static_cast<const RecipeChange&>(*command);
        if (next.text() != text() ||
            (undo_ == Document::Undo::WithRecentNamesakes && since_last_.hasExpired(pause_ms)) ||
            next.after_.steps.size() != after_.steps.size())
            return false;
        after_ = next.after_;
        since_last_.start();
        return true;
    }

private:
    Document& document_;
    Recipe before_, after_;
    Document::Undo undo_;
    QElapsedTimer since_last_;
};

}  // namespace depthlens::ui
